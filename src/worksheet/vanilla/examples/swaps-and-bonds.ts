import { day, headers, heading, inputGrid, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const CURVE = "B5:D13";
const SWAP = `${CURVE}, G5, G6, G7, F8:G11`;
const BOND = `${CURVE}, C32, C33`;

export const swapsAndBonds: ExampleSheet = {
  name: "Swaps and bonds",
  summary: "Value a seasoned swap on two curves, with its cash flows and bucketed delta; a FRA; and a bond's yield.",
  columnWidths: [20, 110, 100, 100, 100, 130, 100, 100, 100, 100, 110, 110],
  blocks: [
    heading("B4", "Discount and projection curves", 3),
    inputs("B5", [
      ["Valuation date", day("2026-03-02"), DATE],
      ["Convention", "EUR"],
    ]),
    inputGrid("B7", percent(3), [
      ["Maturity", "Zero", "Projection"],
      ["6M", 0.0194, 0.0213],
      ["1Y", 0.0198, 0.0218],
      ["2Y", 0.0209, 0.023],
      ["3Y", 0.022, 0.0241],
      ["5Y", 0.0238, 0.0258],
      ["10Y", 0.0271, 0.0288],
    ]),

    heading("F4", "A swap that has started", 2),
    inputs("F5", [
      ["Start", day("2024-06-17"), DATE],
      ["Tenor", "4Y"],
      ["Fixed rate", 0.0285, percent(3)],
      ["Type", "receiver"],
      ["Notional", 10_000_000, AMOUNT],
      ["Spread", "10bp"],
      ["Fixing", 0.0214, percent(3)],
    ]),
    result("F12", "SWAP.PV", `=SWAP.PV(${SWAP})`, AMOUNT),
    result("F13", "SWAP.RATE", `=SWAP.RATE(${CURVE}, G5, G6, F10:G11)`, percent(4)),

    heading("I4", "SWAP.DELTA: per basis point", 4),
    spill("I5", `=SWAP.DELTA(${SWAP})`, {
      figures: [AMOUNT],
      header: true,
      rows: 6,
      formats: [DATE, AMOUNT, AMOUNT, AMOUNT],
    }),

    heading("B15", "SWAP.CASHFLOWS", 10),
    spill("B16", `=SWAP.CASHFLOWS(${SWAP})`, {
      figures: [AMOUNT, percent(4)],
      header: true,
      rows: 8,
      formats: [GENERAL, DATE, DATE, DATE, DATE, decimals(6), percent(4), AMOUNT, decimals(6), AMOUNT],
    }),
    notes("B28", "The current floating period was fixed before today, so the swap needs its Fixing."),

    heading("B31", "A bond", 2),
    inputs("B32", [
      ["Maturity", day("2030-08-15"), DATE],
      ["Coupon", 0.03, percent(3)],
      ["Market price", 1.0135, percent(3)],
    ]),
    result("B35", "BOND.YIELD", `=BOND.YIELD(${BOND}, C34)`, percent(4)),
    result("B36", "Z-spread", `=BOND.YIELD(${BOND}, C34, "output=spread")`, percent(4)),

    heading("F31", "BOND.PRICE on the curve, per 100", 2),
    spill("F32", `=BOND.PRICE(${BOND}, "output=all; notional=100")`, {
      figures: [decimals(4), decimals(4), decimals(4), percent(4), ...repeated(6, decimals(6))],
    }),

    heading("I31", "BOND.CASHFLOWS, per 100", 4),
    spill("I32", `=BOND.CASHFLOWS(${BOND}, "notional=100")`, {
      figures: [decimals(4), decimals(4)],
      header: true,
      rows: 5,
      formats: [DATE, decimals(4), decimals(6), decimals(4)],
    }),

    heading("B43", "FRA.PV: paying fixed on 10 million", 4),
    labelledTable("B44", { Start: GENERAL, Tenor: GENERAL, Strike: percent(3) }, [
      ["3M", "6M", 0.0215],
      ["6M", "6M", 0.0215],
      ["12M", "6M", 0.0245],
    ]),
    headers("E44", "Value"),
    spill("E45", `=FRA.PV(${CURVE}, B45:B47, C45:C47, D45:D47, "notional=1e7")`, { rows: 3, formats: [AMOUNT] }),
  ],
};
