import { heading, inputGrid, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { Block, ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";
import { NOTE_TEMPLATES, type NoteTemplate } from "../templates";

const CURVE = "B5:C10";
const PRICE = percent(3);

const curveBlocks = [
  heading("B4", "Curve", 2),
  labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
    ["1Y", 0.021],
    ["2Y", 0.022],
    ["5Y", 0.025],
    ["10Y", 0.028],
    ["30Y", 0.03],
  ]),
];

const termRows = (terms: NoteTemplate["terms"]): [string, string][] => terms.map(([key, value]) => [key, value]);
const STEEPENER = NOTE_TEMPLATES.find(({ name }) => name === "Steepener")!;
const TWO_FACTORS = "B13:C17";
const ROWS_A_TEMPLATE = 7;

function templateBlocks({ name, terms }: NoteTemplate, i: number): Block[] {
  const top = 4 + ROWS_A_TEMPLATE * i;
  const last = top + terms.length;
  return [
    heading(`E${top}`, name, 2),
    inputs(`E${top + 1}`, termRows(terms)),
    result(`E${last + 1}`, "Price", `=NOTE.PRICE(${CURVE}, E${top + 1}:F${last}, ${TWO_FACTORS})`, PRICE),
  ];
}

export const termSheets: ExampleSheet = {
  name: "Term sheets",
  title: "Term sheets, with the coupon as a formula",
  summary:
    "Eight structured notes, from a callable bond to a snowball: prices, cash flows, and the coupon that gives par.",
  columnWidths: [20, 110, 110, 28, 100, 380, 28, 110, 100, 90, 90, 90, 90],
  blocks: [
    ...curveBlocks,
    heading("B12", "Two-factor Hull-White", 2),
    inputs("B13", [
      ["a", 0.4, percent(2)],
      ["sigma", 0.009, percent(2)],
      ["b", 0.04, percent(2)],
      ["eta", 0.009, percent(2)],
      ["rho", -0.7, decimals(2)],
    ]),
    heading("B19", "The coupon that gives par", 2),
    inputs("B20", [
      ["Tenor", "10Y"],
      ["Coupon", "X"],
      ["First call", "2Y"],
    ]),
    result("B23", "X, in the model", `=NOTE.SOLVE(${CURVE}, B20:C22, ${TWO_FACTORS})`, PRICE),
    result("B24", "X, at 75bp", `=NOTE.SOLVE(${CURVE}, B20:C22, "75bp")`, PRICE),
    heading("B26", "A 2Y call on a 10Y 3% bond", 2),
    result("B27", "Two factors", `=HW2F.BONDOPTION(${CURVE}, ${TWO_FACTORS}, "2Y", "10Y", 0.03, 1)`, PRICE),
    result("B28", "One factor", `=HW1F.BONDOPTION(${CURVE}, {0.03, 0.008}, "2Y", "10Y", 0.03, 1)`, PRICE),

    ...NOTE_TEMPLATES.flatMap(templateBlocks),

    heading("H4", "The callable fixed in full", 2),
    spill("H5", `=NOTE.PRICE(${CURVE}, E5:F7, ${TWO_FACTORS}, "output=all")`, {
      figures: [...repeated(5, PRICE), decimals(2), GENERAL, ...repeated(3, percent(4)), GENERAL],
    }),
    heading("H17", "Its cash flows", 6),
    spill("H18", `=NOTE.CASHFLOWS(${CURVE}, E5:F7, ${TWO_FACTORS})`, {
      header: true,
      rows: 10,
      formats: [decimals(1), decimals(1), ...repeated(3, percent(2)), PRICE],
    }),
  ],
};

const SWAPTIONS = "B13:D18";

/** The model that fits the swaptions with one correlation, and the steepener in it. */
function fitAt(rho: number, label: string, value: string): Block[] {
  const params = `${label}11:${value}18`;
  return [
    heading(`${label}10`, `rho held at ${rho}`, 2),
    spill(`${label}11`, `=HW2F.CALIBRATE(${CURVE}, ${SWAPTIONS}, "fix=rho; rho=${rho}")`, {
      figures: [...repeated(4, percent(3)), decimals(2), percent(4), percent(4), GENERAL],
    }),
    result(`${label}20`, "Steepener", `=NOTE.PRICE(${CURVE}, B21:C24, ${params})`, PRICE),
  ];
}

export const steepenerSheet: ExampleSheet = {
  name: "Steepener",
  title: "A callable steepener, and the correlation that swaptions leave open",
  summary: "Three two-factor models fit the same swaptions, and price one callable steepener far apart.",
  columnWidths: [20, 110, 380, 80, 28, 90, 100, 28, 90, 100, 28, 90, 100],
  blocks: [
    ...curveBlocks,
    heading("B12", "The swaptions within its calls", 3),
    inputGrid("B13", GENERAL, [
      ["Expiry", "Tenor", "Vol"],
      ["2Y", "8Y", "64.1bp"],
      ["3Y", "7Y", "64.8bp"],
      ["5Y", "5Y", "65.7bp"],
      ["7Y", "3Y", "65.8bp"],
      ["8Y", "2Y", "65.7bp"],
    ]),
    heading("B20", "Term sheet", 2),
    inputs("B21", termRows(STEEPENER.terms)),
    notes(
      "F4",
      "Swaptions say little about how two rates move together, and a spread depends on little else.",
      "Each fit below holds rho, and has a small RMSE. Compare their prices.",
    ),
    ...fitAt(-0.9, "F", "G"),
    ...fitAt(-0.75, "I", "J"),
    ...fitAt(-0.6, "L", "M"),
    heading("B26", "On the swaptions, at a correlation of CMS10Y and CMS2Y", 2),
    ...[0.85, 0.9, 0.95].map((correlation, i) =>
      result(
        `B${27 + i}`,
        `At ${correlation}`,
        `=NOTE.PRICE(${CURVE}, B21:C24, ${SWAPTIONS}, "correlation=${correlation}")`,
        PRICE,
      ),
    ),
  ],
};
