import { headers, heading, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent } from "../../examples/styles";

const INDEX = "C14, C15, C16";
const [STRIKE, SPREAD, CORRELATION] = [percent(1), percent(3), percent(2)];

export const smile: ExampleSheet = {
  name: "Index smile",
  title: "Index smile and a bespoke tranche",
  summary: "Imply a correlation smile from index tranches, price a bespoke tranche on it, and look for arbitrage.",
  columnWidths: [20, 130, 100, 100, 100, 110, 28, 130, 100, 150, 110, 110],
  blocks: [
    heading("B4", "Index tranche quotes", 4),
    labelledTable("B5", { Attach: STRIKE, Detach: STRIKE, Spread: percent(2), Upfront: percent(2) }, [
      [0, 0.03, 0.05, 0.275],
      [0.03, 0.06, 0.019, ""],
      [0.06, 0.09, 0.0072, ""],
      [0.09, 0.12, 0.0036, ""],
      [0.12, 0.22, 0.0015, ""],
    ]),

    heading("B13", "The index: 125 equal names", 2),
    inputs("B14", [
      ["Flat rate", 0.035, percent(2)],
      ["Index spread", 0.0045, percent(2)],
      ["Maturity", "5Y"],
    ]),

    heading("H4", "CDO.BASECORR", 3),
    spill("H5", `=CDO.BASECORR(${INDEX}, B5:E10)`, { header: true, rows: 5, formats: [STRIKE, CORRELATION, GENERAL] }),

    heading("H13", "CDO.COMPOUNDCORR", 5),
    spill("H14", `=CDO.COMPOUNDCORR(${INDEX}, B5:E10)`, {
      header: true,
      rows: 5,
      formats: [STRIKE, STRIKE, CORRELATION, CORRELATION, GENERAL],
    }),

    heading("B21", "A bespoke tranche", 2),
    inputs("B22", [
      ["Attach", 0.045, STRIKE],
      ["Detach", 0.075, STRIKE],
    ]),
    result("B24", "Correlation at attach", '=INTERP.VALUE(H6:I10, C22, "steffen")', CORRELATION),

    heading("H21", "The bespoke tranche, by interpolation", 3),
    headers("H22", "Interpolation", "Par spread", "The smile's defect"),
    ...["linear", "steffen", "integral", "arbitrage-free"].flatMap((method, i) => [
      result(`H${23 + i}`, method, `=CDO.SPREAD(${INDEX}, C22, C23, B5:E10, "${method}")`, SPREAD),
      spill(`J${23 + i}`, `=CDO.TRANCHELETS(${INDEX}, B5:E10, "${method}; defect")`, {
        rows: 1,
        formats: [decimals(5)],
      }),
    ]),

    heading("B28", "Tranchelets", 2),
    inputs("B29", [
      ["Interpolation", "linear"],
      ["Width", 0.01, STRIKE],
      ["From", 0.03, STRIKE],
      ["To", 0.15, STRIKE],
    ]),
    notes("B33", "Spreads should fall, and probabilities rise. Try steffen, or arbitrage-free."),

    heading("B35", "CDO.TRANCHELETS", 5),
    spill("B36", `=CDO.TRANCHELETS(${INDEX}, H5:J10, B29:C32)`, {
      figures: [GENERAL],
      header: true,
      rows: 12,
      formats: [STRIKE, STRIKE, SPREAD, CORRELATION, percent(2)],
    }),

    heading("H35", "CDO.LOCALCORR", 5),
    spill("H37", `=CDO.LOCALCORR(${INDEX}, H5:J10, B29:C32)`, {
      header: true,
      rows: 12,
      formats: [STRIKE, STRIKE, CORRELATION, CORRELATION, GENERAL],
    }),

    heading("B51", "CDO.SMILE", 3),
    spill("B52", `=CDO.SMILE(${INDEX}, H5:J10, B29:C32)`, {
      figures: [percent(2)],
      header: true,
      rows: 14,
      formats: [STRIKE, CORRELATION, GENERAL],
    }),

    heading("H51", "CDO.OPTIMISE, from steffen", 2),
    spill("H52", `=CDO.OPTIMISE(${INDEX}, H5:J10, B30:C32)`, {
      figures: [decimals(5), decimals(5), GENERAL, GENERAL],
      header: true,
      rows: 14,
      formats: [STRIKE, CORRELATION],
    }),
  ],
};
