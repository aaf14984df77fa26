import { headers, heading, inputGrid, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent } from "../../examples/styles";

const CURVE = "B5:D9";
const CUBE = "G12:R18";
const CAPLETS = "G37:K54";
const SMILE = "M37:N46";
const TERMS = `${CURVE}, H22, H23`;
const STRIKES = "J22:J26";
const VOL = percent(3);

const OFFSETS = [-150, -50, 0, 50, 150];
const SMILES: readonly [expiry: string, tenor: string, volsInBp: readonly number[]][] = [
  ["1Y", "10Y", [88, 80.5, 79, 81.5, 93]],
  ["5Y", "2Y", [78.5, 78, 80, 83, 92]],
  ["5Y", "10Y", [73.5, 72.5, 74, 76.5, 84.5]],
];
const swaptionQuotes = SMILES.flatMap(([expiry, tenor, vols]) =>
  vols.map((vol, i) => [expiry, tenor, OFFSETS[i], vol]),
);

export const capsAndSwaptions: ExampleSheet = {
  name: "Caps and swaptions",
  title: "Caps and swaptions with a smile",
  summary: "Caps and swaptions with a smile: fit a SABR cube, strip caplets, and price on both, with two curves.",
  columnWidths: [20, 90, 80, 85, 75, 28, 115, 95, 80, 95, 90, 80, 115, 90, 80, 80, 120, 260],
  blocks: [
    heading("B4", "Discount and projection curves", 4),
    inputGrid("B5", percent(2), [
      ["Maturity", "Zero", "Projection"],
      ["1Y", 0.024, 0.0255],
      ["3Y", 0.0252, 0.0268],
      ["10Y", 0.028, 0.0294],
      ["30Y", 0.029, 0.03],
    ]),

    heading("B12", "Normal swaption volatilities", 4),
    labelledTable("B13", { Expiry: GENERAL, Tenor: GENERAL, "Offset (bp)": GENERAL, "Vol (bp)": decimals(1) }, [
      ...swaptionQuotes,
      ["10Y", "10Y", 0, 68],
    ]),

    heading("G11", "SABR.CUBE", 12),
    spill("G12", `=SABR.CUBE(${CURVE}, B13:E29)`, {
      figures: [GENERAL, percent(1)],
      header: true,
      rows: 4,
      formats: [
        GENERAL,
        GENERAL,
        VOL,
        VOL,
        decimals(5),
        decimals(2),
        decimals(3),
        decimals(3),
        percent(4),
        percent(4),
        GENERAL,
        GENERAL,
      ],
    }),

    heading("G4", "SWAPTION.BACH on the cube, with output=all", 5),
    spill("G5", `=SWAPTION.BACH(${TERMS}, "ATM+50bp", ${CUBE}, "output=all; notional=1e7")`, {
      figures: [AMOUNT, AMOUNT, decimals(2), AMOUNT, decimals(2)],
    }),
    notes("I5", "A payer at ATM+50bp on 10 million.", "Delta, gamma and vega are per basis point, and theta per day."),

    heading("G20", "A swaption between the nodes", 8),
    inputs("G22", [
      ["Expiry", "3Y"],
      ["Tenor", "7Y"],
    ]),
    labelledTable("J21", { Strike: GENERAL }, [["ATM-150bp"], ["ATM-50bp"], ["ATM"], ["ATM+50bp"], ["ATM+150bp"]]),
    headers("K21", "Payer", "Normal vol", "Black vol, 2% shift"),
    spill("K22", `=SWAPTION.BACH(${TERMS}, ${STRIKES}, ${CUBE})`, { rows: 5, formats: [VOL] }),
    spill("L22", `=SWAPTION.IMPLIEDVOL(${TERMS}, ${STRIKES}, K22:K26)`, { rows: 5, formats: [VOL] }),
    spill("M22", `=SWAPTION.IMPLIEDVOL(${TERMS}, ${STRIKES}, K22:K26, "lognormal; shift=2%")`, {
      rows: 5,
      formats: [percent(2)],
    }),
    result("G25", "ATM by Black", `=SWAPTION.BLACK(${TERMS}, "ATM", M24, "shift=2%")`, VOL),
    result("G26", "Settled in cash", `=SWAPTION.BACH(${TERMS}, "ATM", ${CUBE}, "cash")`, VOL),

    heading("G28", "Options on a forward of 3%, undiscounted", 5),
    result("G29", "Bachelier", '=OPTION.BACH(0.03, "ATM+50bp", "5Y", "75bp")', VOL),
    result("G30", "Its Black vol", '=OPTION.IMPLIEDVOL(0.03, "ATM+50bp", "5Y", H29, "lognormal")', percent(2)),
    result("G31", "Black", '=OPTION.BLACK(0.03, "ATM+50bp", "5Y", H30)', VOL),

    heading("B36", "Flat cap volatilities", 4),
    inputGrid("B37", VOL, [
      ["Maturity", "2%", "3%", "4%"],
      ["1Y", 0.0061, 0.0064, 0.0075],
      ["2Y", 0.0069, 0.0072, 0.0082],
      ["3Y", 0.0073, 0.0076, 0.0085],
    ]),
    heading("G36", "CAP.STRIP", 5),
    spill("G37", `=CAP.STRIP(${CURVE}, B37:E40)`, {
      figures: [GENERAL, GENERAL],
      header: true,
      rows: 15,
      formats: [decimals(1), percent(2), VOL, VOL, GENERAL],
    }),

    heading("B42", "A cap", 4),
    inputs("B43", [
      ["Maturity", "3Y"],
      ["Strike", 0.03, percent(2)],
    ]),
    result("B45", "On flat vols", `=CAP.BACH(${CURVE}, C43, C44, B37:E40)`, percent(4)),
    result("B46", "On caplets", `=CAP.BACH(${CURVE}, C43, C44, ${CAPLETS})`, percent(4)),
    result("B47", "Black vol", `=CAP.IMPLIEDVOL(${CURVE}, C43, C44, C46, "lognormal")`, percent(2)),
    result("B48", "By Black", `=CAP.BLACK(${CURVE}, C43, C44, C47)`, percent(4)),

    heading("M36", "SABR.CALIBRATE: one Black smile, 5Y on a forward of 3%", 5),
    spill("M37", '=SABR.CALIBRATE(0.03, "5Y", M48:N53)', {
      figures: [decimals(4), decimals(2), decimals(3), decimals(3), GENERAL, percent(1), GENERAL, VOL, VOL, GENERAL],
    }),
    labelledTable("M48", { Strike: percent(2), Vol: percent(2) }, [
      [0.015, 0.352],
      [0.02, 0.301],
      [0.03, 0.24],
      [0.04, 0.215],
      [0.05, 0.213],
    ]),
    headers("O48", "SABR.VOL"),
    spill("O49", `=SABR.VOL(0.03, M49:M53, "5Y", ${SMILE})`, { rows: 5, formats: [percent(2)] }),
  ],
};
