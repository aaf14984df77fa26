import { headers, heading, inputs, labelledTable, notes, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const TRADE = "C19, B5:E15, C20";
const TRANCHES = `${TRADE}, G6:G9, H6:H9, C21`;
const SPREADS = { rows: 4, formats: [percent(3)] };

export const cdo: ExampleSheet = {
  name: "Ten-name CDO",
  summary: "Price a small CDO's tranches by four methods side by side, with its upfronts, law of losses and hedges.",
  columnWidths: [20, 110, 90, 90, 90, 28, 130, 100, 100, 100, 110, 100, 100, 100],
  blocks: [
    heading("B4", "Pool", 4),
    labelledTable("B5", { Name: GENERAL, Notional: GENERAL, Recovery: percent(0), "Spread (bp)": GENERAL }, [
      ["Utility", 10, 0.4, 45],
      ["Insurer", 10, 0.4, 60],
      ["Bank", 20, 0.4, 75],
      ["Telecom", 10, 0.4, 90],
      ["Chemicals", 10, 0.4, 110],
      ["Carmaker", 10, 0.4, 140],
      ["Miner", 10, 0.4, 180],
      ["Retailer", 10, 0.25, 240],
      ["Builder", 5, 0.4, 320],
      ["Airline", 5, 0.25, 450],
    ]),

    heading("B18", "Terms", 2),
    inputs("B19", [
      ["Flat rate", 0.03, percent(2)],
      ["Maturity", "5Y"],
      ["Correlation", 0.3, percent(0)],
      ["Running", 0.05, percent(2)],
    ]),

    heading("G4", "CDO.SPREAD by each method, and CDO.UPFRONT", 8),
    labelledTable("G5", { Attach: percent(0), Detach: percent(0) }, [
      [0, 0.05],
      [0.05, 0.12],
      [0.12, 0.25],
      [0.25, 1],
    ]),
    headers("I5", "Recursion", "Monte Carlo", "Its std error", "Beta", "Large pool", "Upfront"),
    spill("I6", `=CDO.SPREAD(${TRANCHES})`, SPREADS),
    spill("J6", `=CDO.SPREAD(${TRANCHES}, "method=montecarlo; paths=50000")`, SPREADS),
    spill("K6", `=CDO.SPREAD(${TRANCHES}, "method=montecarlo; paths=50000; output=stdError")`, SPREADS),
    spill("L6", `=CDO.SPREAD(${TRANCHES}, "method=beta")`, SPREADS),
    spill("M6", `=CDO.SPREAD(${TRANCHES}, "method=lhp")`, SPREADS),
    spill("N6", `=CDO.UPFRONT(${TRANCHES}, C22)`, SPREADS),
    notes("G10", "The recursion is exact. Beta and the large pool are smooth laws, and ten names lose in lumps."),

    heading("G12", "CDO.DELTA: 10 million of protection on the second tranche", 5),
    spill("G13", `=CDO.DELTA(${TRADE}, G7, H7, C21, "notional=1e7")`, {
      figures: [percent(3), ...repeated(4, decimals(0))],
      header: true,
      rows: 10,
      formats: [GENERAL, GENERAL, decimals(0), decimals(0), decimals(0)],
    }),

    heading("B24", "CDO.LOSSES", 3),
    spill("B25", `=CDO.LOSSES(${TRADE}, C21, "step=5%; to=40%")`, {
      figures: [percent(2)],
      header: true,
      rows: 9,
      formats: [percent(0), percent(2), percent(2)],
    }),
  ],
};
