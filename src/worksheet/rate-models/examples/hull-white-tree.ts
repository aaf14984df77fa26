import { heading, inputs, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, percent } from "../../examples/styles";

const MODEL = "C5, B8:C12";
const PRICE = percent(4);

function bothWays(row: number, label: string, call: string): ExampleSheet["blocks"] {
  return [
    result(`B${row}`, `${label}, tree`, `=HW2F.${call}, B19:C21)`, PRICE),
    result(`B${row + 1}`, `${label}, default`, `=HW2F.${call})`, PRICE),
  ];
}

export const hullWhiteTree: ExampleSheet = {
  name: "Hull-White tree",
  title: "The two-factor Hull-White tree",
  summary: "Check prices on the two-factor tree, and see the nodes and state prices of one of its slices.",
  columnWidths: [20, 170, 100, 28, 100, 100, 100, 100],
  blocks: [
    heading("B4", "Curve", 2),
    inputs("B5", [["Flat rate", 0.025, percent(2)]]),
    heading("B7", "Parameters", 2),
    inputs("B8", [
      ["a", 0.5, percent(2)],
      ["sigma", 0.01, percent(2)],
      ["b", 0.05, percent(2)],
      ["eta", 0.008, percent(2)],
      ["rho", -0.7, decimals(2)],
    ]),
    heading("B14", "Trade", 2),
    inputs("B15", [
      ["Expiry", "2Y"],
      ["Tenor", "5Y"],
    ]),
    heading("B18", "Options", 2),
    inputs("B19", [
      ["Method", "tree"],
      ["Steps", 60],
      ["Deviations", 5],
    ]),
    heading("B23", "Prices", 2),
    ...bothWays(24, "European", `SWAPTION(${MODEL}, C15, C16, "ATM"`),
    ...bothWays(26, "Bermudan", `BERMUDAN(${MODEL}, C15, C16, "ATM"`),
    ...bothWays(28, "Spread swap", `SPREADSWAP(${MODEL}, C15, C16, "10Y", "2Y", "ATM"`),

    heading("E4", "HW2F.SLICE at the expiry, after two steps", 4),
    notes("E5", "Plot y against x to see the ellipse. The state prices add up to the discount factor."),
    spill("E6", `=HW2F.SLICE(${MODEL}, C15, "steps=2")`, {
      header: true,
      rows: 45,
      formats: [percent(3), percent(3), percent(3), decimals(6)],
    }),
  ],
};
