import { heading, inputs, labelledTable, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const CURVE = "B5:C10";
const PRICE = percent(4);
const QUANTILES = { header: true, rows: 4, formats: [decimals(1), ...repeated(5, percent(3))] };

/** The same trades in one model, from the cell `${column}5` down. */
function prices(column: string, prefix: string, params: string): ExampleSheet["blocks"] {
  const on = `${CURVE}, ${params}`;
  const rows = [
    ["10Y bond", `ZC(${on}, "10Y")`],
    ["Bond option", `ZCOPTION(${on}, C25, "10Y", "ATM")`],
    ["Cap", `CAP(${on}, C26, C27)`],
    ["European", `SWAPTION(${on}, C25, C26, C27, C28)`],
    ["Bermudan", `BERMUDAN(${on}, C25, C26, C27, C28)`],
    ["Cancellable swap", `CANCELLABLE(${on}, C25, C26, C27, C28)`],
    ["Rate below 0 in 10Y", `PROBNEGATIVE(${on}, "10Y")`],
  ];
  return rows.map(([label, call], i) => result(`${column}${5 + i}`, label, `=${prefix}.${call}`, PRICE));
}

export const hullWhite: ExampleSheet = {
  name: "Hull-White",
  title: "Hull-White with one and two factors",
  summary: "The same trades with one factor and with two: options, Bermudans, spread products and simulated rates.",
  columnWidths: [20, 110, 100, 28, 150, 100, 100, 150, 100, 100],
  blocks: [
    heading("B4", "Curve", 2),
    labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
      ["1Y", 0.021],
      ["2Y", 0.022],
      ["5Y", 0.025],
      ["10Y", 0.028],
      ["30Y", 0.03],
    ]),
    heading("B12", "One factor", 2),
    inputs("B13", [
      ["a", 0.03, percent(2)],
      ["sigma", 0.008, percent(2)],
    ]),
    heading("B16", "Two factors, Hull and White's form", 2),
    inputs("B17", [
      ["a", 0.5, percent(2)],
      ["sigma1", 0.0075, percent(2)],
      ["b", 0.05, percent(2)],
      ["sigma2", 0.0045, percent(2)],
      ["rho", 0.2, decimals(2)],
    ]),
    heading("B24", "Trade", 2),
    inputs("B25", [
      ["Expiry", "2Y"],
      ["Tenor", "10Y"],
      ["Strike", 0.03, percent(2)],
      ["Type", "payer"],
      ["Spread strike", 0.003, percent(2)],
    ]),
    heading("B31", "HW2F.CONVERT", 2),
    spill("B32", "=HW2F.CONVERT(B17:C21)", {
      figures: [GENERAL, ...repeated(4, percent(3)), decimals(3)],
    }),

    heading("E4", "HW1F", 2),
    ...prices("E", "HW1F", "B13:C14"),
    heading("H4", "HW2F", 2),
    ...prices("H", "HW2F", "B32:C37"),
    result("H12", "10Y − 2Y option", `=HW2F.SPREADOPTION(${CURVE}, B32:C37, C25, "10Y", "2Y", C29)`, PRICE),
    result("H13", "10Y − 2Y cancellable", `=HW2F.SPREADSWAP(${CURVE}, B32:C37, C25, C26, "10Y", "2Y", C29)`, PRICE),

    heading("E15", "Payer Bermudan on 1,000,000", 2),
    spill("E16", `=HW1F.BERMUDAN(${CURVE}, B13:C14, C25, C26, C27, "notional=1e6; output=all")`, {
      figures: repeated(5, decimals(2)),
    }),
    heading("G15", "HW2F.CORRELATION", 4),
    spill("G16", `=HW2F.CORRELATION(${CURVE}, B32:C37, {"3M";"2Y";"10Y"})`, {
      header: true,
      rows: 3,
      formats: [GENERAL, decimals(3), decimals(3), decimals(3)],
    }),

    heading("E22", "HW1F.SIMULATE: the short rate", 6),
    spill("E23", `=HW1F.SIMULATE(${CURVE}, B13:C14, {1;2;5;10}, "quantiles=5%,50%,95%")`, QUANTILES),
    heading("E29", "HW2F.SIMULATE: the 10Y zero rate", 6),
    spill("E30", `=HW2F.SIMULATE(${CURVE}, B32:C37, {1;2;5;10}, "zero; tenor=10Y; quantiles=5%,50%,95%")`, QUANTILES),
  ],
};
