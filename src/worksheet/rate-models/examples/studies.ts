import { headers, heading, inputs, labelledTable, notes, spill } from "../../examples/blocks";
import type { Block, ExampleSheet } from "../../examples/sheet";
import { AMOUNT, GENERAL, percent, repeated } from "../../examples/styles";

const MODELS = { "Hull-White": "E10:F12", "CIR++": "H10:I14" };
/** The last row of the options makes the paths jump. */
const WAYS = { "stepping along paths": "B11:C16", "jumping to each date": "B11:C17" };

function quantileProfile(column: string, row: number, model: keyof typeof MODELS, way: keyof typeof WAYS): Block[] {
  return [
    heading(`${column}${row}`, `${model}, ${way}`, 5),
    spill(`${column}${row + 1}`, `=XVA.EXPOSURE(C10, B5:H7, ${MODELS[model]}, ${WAYS[way]})`, {
      header: true,
      rows: 15,
      formats: [GENERAL, GENERAL, ...repeated(3, percent(2))],
    }),
  ];
}

export const quantileProfiles: ExampleSheet = {
  name: "Quantile profiles",
  title: "Quantile profiles in two models, simulated in two ways",
  summary: "The future short rate, a bond and a bond option under Hull-White and CIR++, by steps and by jumps.",
  columnWidths: [20, 90, 110, 70, 70, 70, 70, 90, 64, 70, 70, 70],
  blocks: [
    heading("B4", "A zero-coupon bond, and a call on it", 7),
    labelledTable(
      "B5",
      {
        Id: GENERAL,
        Type: GENERAL,
        Side: GENERAL,
        Notional: GENERAL,
        Expiry: GENERAL,
        Maturity: GENERAL,
        Strike: percent(0),
      },
      [
        ["Bond", "zc", "", 1, "", "15Y", ""],
        ["Call", "zcoption", "call", 1, "10Y", "15Y", 0.86],
      ],
    ),

    heading("B9", "Curve and options", 2),
    inputs("B10", [
      ["Flat rate", 0.03, percent(2)],
      ["output", "trades"],
      ["shortRate", true],
      ["quantiles", "1%, 50%, 99%"],
      ["step", "2Y"],
      ["horizon", "8Y"],
      ["paths", 5000, AMOUNT],
      ["simulation", "direct"],
    ]),
    heading("E9", "Hull-White", 2),
    inputs("E10", [
      ["Model", "HW1F"],
      ["a", 0.1, percent(1)],
      ["sigma", 0.01, percent(2)],
    ]),
    heading("H9", "CIR++", 2),
    inputs("H10", [
      ["Model", "CIR++"],
      ["x0", 0.025, percent(2)],
      ["k", 0.1, percent(1)],
      ["theta", 0.025, percent(2)],
      ["sigma", 0.065, percent(2)],
    ]),

    notes(
      "B19",
      "Both models fit the curve, with nearly the same volatility. Hull-White's short rate is symmetric, and goes below 0.",
      "That of CIR++ has a floor and a long upper tail, so its bond can fall further, and its call cannot rise as far.",
      "Steps and jumps draw from the same distribution, so they differ by sampling error alone. Values are shares of the notional.",
    ),
    ...quantileProfile("B", 23, "Hull-White", "stepping along paths"),
    ...quantileProfile("H", 23, "CIR++", "stepping along paths"),
    ...quantileProfile("B", 41, "Hull-White", "jumping to each date"),
    ...quantileProfile("H", 41, "CIR++", "jumping to each date"),
  ],
};

const STRIKES = [0.02, 0.025, 0.03, 0.035, 0.04];
const TREE_STEPS = [25, 100, 400, 1600];
const PRICE = percent(4);
const MODEL = "B5:C9, E5:F6";

const byStrike = (address: string, formula: string): Block =>
  spill(address, formula, { rows: STRIKES.length, formats: [PRICE] });

/** A formula in each row of a column. */
function filledDown(column: string, top: number, size: number, formulaIn: (row: number) => string): Block[] {
  return Array.from({ length: size }, (_, i) =>
    spill(`${column}${top + i}`, formulaIn(top + i), { rows: 1, formats: [PRICE] }),
  );
}

export const cancellableThreeWays: ExampleSheet = {
  name: "Cancellable swap",
  title: "A cancellable swap by tree, by grid and by parity",
  summary: "A payer swap that may be cancelled each year is the plain swap plus a Bermudan receiver swaption.",
  columnWidths: [20, 170, 100, 100, 100, 100, 100, 100],
  blocks: [
    heading("B4", "Zero curve", 2),
    labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
      ["1Y", 0.022],
      ["3Y", 0.025],
      ["7Y", 0.029],
      ["15Y", 0.032],
    ]),
    heading("E4", "Hull-White", 2),
    inputs("E5", [
      ["a", 0.04, percent(1)],
      ["sigma", 0.009, percent(2)],
    ]),
    heading("E8", "The payer swap", 2),
    inputs("E9", [
      ["Start", "1Y"],
      ["Tenor", "10Y"],
    ]),

    heading("B12", "Its value with the right to cancel, as a share of the notional", 6),
    labelledTable(
      "B13",
      { Strike: percent(2) },
      STRIKES.map((strike) => [strike]),
    ),
    headers("C13", "Plain swap", "Bermudan", "By parity", "By grid", "By tree"),
    byStrike("C14", "=SWAP.PV(B5:C9, F9, F10, B14:B18)"),
    byStrike("D14", `=HW1F.BERMUDAN(${MODEL}, F9, F10, B14:B18, "receiver")`),
    ...filledDown("E", 14, STRIKES.length, (row) => `=C${row}+D${row}`),
    byStrike("F14", `=HW1F.CANCELLABLE(${MODEL}, F9, F10, B14:B18)`),
    byStrike("G14", `=HW1F.CANCELLABLE(${MODEL}, F9, F10, B14:B18, "method=tree")`),
    notes(
      "B20",
      "To cancel a payer swap is to enter the receiver swap that offsets it. So parity adds the Bermudan to the plain swap.",
      "The grid and the tree step the swap itself back through time, and cancel it wherever the rest is worth less than 0.",
    ),

    heading("B23", "The tree nears the grid, at the middle strike", 3),
    labelledTable(
      "B24",
      { Options: GENERAL },
      TREE_STEPS.map((steps) => [`method=tree; steps=${steps}`]),
    ),
    headers("C24", "By tree", "Less the grid"),
    ...filledDown("C", 25, TREE_STEPS.length, (row) => `=HW1F.CANCELLABLE(${MODEL}, F9, F10, B16, B${row})`),
    ...filledDown("D", 25, TREE_STEPS.length, (row) => `=C${row}-F16`),
  ],
};
