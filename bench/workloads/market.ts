import type { Workload } from "../workload";
import { deskMarket } from "./desk";

const ROWS = deskMarket(0)
  .slice(2)
  .map(([name, type, tenor, quote]) => {
    const months = parseInt(String(tenor)) * (String(tenor).endsWith("Y") ? 12 : 1);
    return { name, type, months, quote: Number(quote) };
  });
type Row = (typeof ROWS)[number];

const SPOT = ROWS.find(({ type }) => type === "spot")!;
/** In the order of bench/quantlib/market.cpp. */
const CURVES = ["SOFR", "ESTR", "FEDFUNDS", "EURIBOR6M", "EURIBOR3M", "EURUSD"].map((name) =>
  ROWS.filter((row) => row.name === name && row !== SPOT),
);

/** QuantLib has no basis swap of two overnight rates. On one schedule, it is an OIS at SOFR's rate plus the basis. */
function outright({ type, months, quote }: Row): number {
  return quote + (type === "basis" ? CURVES[0].find((sofr) => sofr.months === months)!.quote : 0);
}

export const marketBuild: Workload = {
  name: "market",
  title: "six curves in two currencies from 150 quotes, each of which is then repriced",
  goal: 20,
  goalMilliseconds: 5,
  functionName: "MARKET.CHECK",
  arguments: (shift) => [deskMarket(shift)],
  figures: ([header, ...checked]) =>
    CURVES.flat().map((row) =>
      outright({ ...row, quote: Number(checked[ROWS.indexOf(row)][header.indexOf("Model")]) }),
    ),
  figuresAre: "the repriced quotes",
  reference: () => CURVES.flat().map(outright),
  quantlib: {
    program: "market",
    method: "piecewise log-linear, one curve after another, with no Jacobian",
    input: [SPOT.quote, ...CURVES.flatMap((rows) => [rows.map(({ months }) => months), rows.map(outright)])],
  },
};
