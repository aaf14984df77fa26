import { headers, heading, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { Block, ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const CURVE = "B5:C13";
const VOLS = "B16:D22";
const TRADE = "C25, C26";
const PRICE = percent(3);

interface Model {
  readonly name: string;
  /** The columns of its labels and its values. */
  readonly columns: readonly [string, string];
  readonly top: number;
  readonly parameters: number;
  /** Of a model that is fitted to the curve, which says little about it. */
  readonly sigma?: number;
}

const MODELS: readonly Model[] = [
  { name: "Vasicek", columns: ["F", "G"], top: 4, parameters: 4, sigma: 0.011 },
  { name: "CIR", columns: ["I", "J"], top: 4, parameters: 4, sigma: 0.06 },
  { name: "CIR++", columns: ["L", "M"], top: 4, parameters: 4 },
  { name: "Dothan", columns: ["F", "G"], top: 23, parameters: 3, sigma: 0.24 },
  { name: "Exponential Vasicek", columns: ["I", "J"], top: 23, parameters: 4, sigma: 0.34 },
  { name: "Black-Karasinski", columns: ["L", "M"], top: 23, parameters: 2 },
];

const paramsOf = ({ columns: [left, right], top, parameters }: Model): string =>
  `${left}${top + 9}:${right}${top + 12 + parameters}`;

/** A model's options, its prices, and under them the calibration that they read. */
function modelBlocks(model: Model): Block[] {
  const {
    name,
    columns: [left, right],
    top,
    parameters,
    sigma,
  } = model;
  const options: [string, string | number, string?][] = [["Model", name]];
  if (sigma) options.push(["Fix", "sigma"], ["sigma", sigma, percent(2)]);
  const chosen = `${left}${top + 1}:${right}${top + options.length}`;
  const on = `${CURVE}, ${paramsOf(model)}`;
  return [
    heading(`${left}${top}`, sigma ? "Fitted to the curve" : "Fitted to the swaptions", 2),
    inputs(`${left}${top + 1}`, options),
    spill(`${left}${top + 9}`, `=SHORTRATE.CALIBRATE(${CURVE}, ${sigma ? "" : VOLS}, ${chosen})`, {
      figures: [GENERAL, ...repeated(parameters, decimals(5)), PRICE, PRICE, GENERAL],
    }),
    result(`${left}${top + 4}`, "Bond", `=SHORTRATE.ZC(${on}, C28)`, PRICE),
    result(`${left}${top + 5}`, "Call on it, ATM", `=SHORTRATE.ZCOPTION(${on}, C25, C28, "ATM")`, PRICE),
    result(`${left}${top + 6}`, "Cap", `=SHORTRATE.CAP(${on}, C26, C27)`, PRICE),
    result(`${left}${top + 7}`, "Swaption", `=SHORTRATE.SWAPTION(${on}, ${TRADE}, C27)`, PRICE),
  ];
}

/** One row for each model: the same swaption at three strikes shows its skew. */
function comparison(model: Model, i: number): Block[] {
  const on = `${CURVE}, ${paramsOf(model)}`;
  return [
    result(`B${33 + i}`, model.name, `=SHORTRATE.SWAPTION(${on}, ${TRADE}, "ATM-150bp", "receiver")`, PRICE),
    spill(`D${33 + i}`, `=SHORTRATE.SWAPTION(${on}, ${TRADE}, "ATM+150bp")`, { rows: 1, formats: [PRICE] }),
  ];
}

function simulation(address: string, model: Model): Block {
  return spill(address, `=SHORTRATE.SIMULATE(${CURVE}, ${paramsOf(model)}, D44:D46, "quantiles=1%,99%")`, {
    header: true,
    rows: 3,
    formats: [GENERAL, PRICE, PRICE, PRICE, PRICE],
  });
}

export const shortRateModels: ExampleSheet = {
  name: "Short-rate models",
  title: "Six short-rate models on one curve",
  summary: "Fit six short-rate models to one market, and compare their prices, their skews and their simulated rates.",
  columnWidths: [20, 140, 100, 100, 28, 110, 150, 80, 110, 150, 80, 110, 150],
  blocks: [
    heading("B4", "Curve", 2),
    labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
      ["6M", 0.0262],
      ["1Y", 0.0268],
      ["2Y", 0.0279],
      ["3Y", 0.0288],
      ["5Y", 0.0304],
      ["7Y", 0.0316],
      ["10Y", 0.0329],
      ["15Y", 0.0343],
    ]),
    heading("B15", "Swaptions, normal volatilities", 3),
    labelledTable("B16", { Expiry: GENERAL, Tenor: GENERAL, Vol: percent(3) }, [
      ["1Y", "2Y", 0.0091],
      ["1Y", "5Y", 0.008],
      ["3Y", "2Y", 0.0088],
      ["3Y", "5Y", 0.0077],
      ["5Y", "5Y", 0.0074],
      ["7Y", "3Y", 0.0078],
    ]),
    heading("B24", "Trades", 2),
    inputs("B25", [
      ["Expiry", "3Y"],
      ["Tenor", "5Y"],
      ["Strike", 0.035, percent(2)],
      ["Bond's maturity", "10Y"],
    ]),

    ...MODELS.flatMap(modelBlocks),

    heading("B30", "Swaptions 150 bp out of the money", 3),
    notes("B31", "Lognormal models pay most for high rates."),
    headers("B32", "Model", "Receiver", "Payer"),
    ...MODELS.flatMap(comparison),

    heading("B42", "Arbitrage-free Nelson-Siegel", 2),
    inputs("B43", [
      ["Model", "afns"],
      ["beta0", 0.039, percent(2)],
      ["beta1", -0.013, percent(2)],
      ["beta2", -0.006, percent(2)],
      ["lambda", 0.4],
      ["sigma11", 0.006, percent(2)],
      ["sigma22", 0.008, percent(2)],
      ["sigma33", 0.015, percent(2)],
    ]),
    result("B52", "Swaption", `=SHORTRATE.SWAPTION(${CURVE}, B43:C50, ${TRADE}, C27)`, PRICE),

    heading("F42", "SHORTRATE.SIMULATE: the short rate in CIR++, then in Black-Karasinski", 5),
    labelledTable("D43", { Time: GENERAL }, [["1Y"], ["5Y"], ["10Y"]]),
    simulation("F43", MODELS[2]),
    simulation("F48", MODELS[5]),
  ],
};
