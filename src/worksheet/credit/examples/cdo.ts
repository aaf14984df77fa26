import { headers, heading, inputs, labelledTable, notes, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const YEARS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** Name, notional, recovery, loading, and the spreads in basis points that its curve starts from and tends to. */
const NAMES = [
  ["Utility", 10, 0.4, 0.45, 20, 70],
  ["Insurer", 10, 0.4, 0.65, 30, 90],
  ["Bank", 20, 0.4, 0.7, 40, 105],
  ["Telecom", 10, 0.45, 0.5, 45, 130],
  ["Chemicals", 10, 0.4, 0.55, 60, 150],
  ["Carmaker", 15, 0.35, 0.6, 80, 190],
  ["Miner", 10, 0.4, 0.4, 120, 230],
  ["Retailer", 10, 0.25, 0.5, 170, 290],
  ["Builder", 5, 0.3, 0.6, 280, 350],
  ["Airline", 5, 0.2, 0.55, 520, 410],
] as const;

/** The correlation is left empty, as each name has its own loading. */
const TRADE = "C19, B5:O15, C20";
const TRANCHES = `${TRADE}, B26:B29, C26:C29, `;
const METHODS = [
  ["D", "Recursion", "recursion"],
  ["G", "Beta law", "beta"],
  ["J", "Simulation", "montecarlo; paths=50000"],
] as const;
const FIGURES = [
  ["protection", decimals(4)],
  ["annuity", decimals(4)],
  ["price", percent(2)],
] as const;

const columnAfter = (column: string, steps: number): string => String.fromCharCode(column.charCodeAt(0) + steps);
const perTranche = (address: string, formula: string, format: string): ReturnType<typeof spill> =>
  spill(address, formula, { rows: 4, formats: [format] });

export const cdo: ExampleSheet = {
  name: "Ten-name CDO",
  summary: "Bootstrap ten names, and price their tranches by recursion, Beta law and simulation, side by side.",
  columnWidths: [20, 120, 80, 80, 80, ...new Array<number>(10).fill(80), 28, 90, ...new Array<number>(10).fill(110)],
  blocks: [
    heading("B4", "Pool, with CDS spreads by maturity", 14),
    labelledTable(
      "B5",
      {
        Name: GENERAL,
        Notional: GENERAL,
        Recovery: percent(0),
        Loading: decimals(2),
        ...Object.fromEntries(YEARS.map((year) => [`${year}Y (bp)`, GENERAL])),
      },
      NAMES.map(([name, notional, recovery, loading, first, last]) => [
        name,
        notional,
        recovery,
        loading,
        ...YEARS.map((year) => Math.round(last + (first - last) * Math.exp((1 - year) / 4))),
      ]),
    ),

    heading("B18", "Terms", 2),
    inputs("B19", [
      ["Flat rate", 0.03, percent(2)],
      ["Maturity", "5Y"],
      ["Running", 0.05, percent(2)],
    ]),

    heading("Q4", "CDS.HAZARDS", 11),
    spill("Q5", "=CDS.HAZARDS(C19, B5:O15)", {
      header: true,
      rows: 10,
      formats: [GENERAL, ...repeated(10, percent(2))],
    }),

    notes("B23", "Strikes are shares of the largest loss, the sum of notional × (1 − recovery)."),
    heading("B24", "Tranches", 2),
    labelledTable("B25", { Attach: percent(0), Detach: percent(0) }, [
      [0, 0.03],
      [0.03, 0.1],
      [0.1, 0.3],
      [0.3, 1],
    ]),
    ...METHODS.flatMap(([column, title, method]) => [
      heading(`${column}24`, `CDO.SPREAD: ${title}`, title === "Simulation" ? 4 : 3),
      headers(`${column}25`, "Protection", "Annuity", "Spread"),
      ...FIGURES.map(([output, format], i) =>
        perTranche(
          `${columnAfter(column, i)}26`,
          `=CDO.SPREAD(${TRANCHES}, "strikeBase=loss; ${method}; ${output}")`,
          format,
        ),
      ),
    ]),
    headers("M25", "Its std error"),
    perTranche("M26", `=CDO.SPREAD(${TRANCHES}, "strikeBase=loss; ${METHODS[2][2]}; stdError")`, percent(3)),
    heading("N24", "CDO.UPFRONT", 2),
    headers("N25", "Upfront"),
    perTranche("N26", `=CDO.UPFRONT(${TRANCHES}, C21, "strikeBase=loss")`, percent(2)),
    notes(
      "B30",
      "The recursion is exact. The Beta law is smooth and ten names lose in lumps, so it can be off by 50% and more.",
    ),

    heading("B32", "CDO.DELTA: 10 million of protection on the second tranche", 5),
    spill("B33", `=CDO.DELTA(${TRADE}, B27, C27, , "strikeBase=loss; notional=1e7")`, {
      figures: [percent(3), ...repeated(4, decimals(0))],
      header: true,
      rows: 10,
      formats: [GENERAL, GENERAL, decimals(0), decimals(0), decimals(0)],
    }),

    heading("H32", "CDO.LOSSES", 3),
    spill("H33", `=CDO.LOSSES(${TRADE}, , "strikeBase=loss; step=10%")`, {
      figures: [percent(2)],
      header: true,
      rows: 11,
      formats: [percent(0), percent(2), percent(2)],
    }),
  ],
};
