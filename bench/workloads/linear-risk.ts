import { THIS_BUILD } from "../add-in";
import { type FormulaTiming, formulaOf } from "../formula";
import { type LargeWorkload, verdict } from "../large";
import { measureUnderNode } from "../node";
import type { Argument } from "../workload";
import { deskMarket, trades } from "./desk";

const MOST_VALUATIONS = 1.6;

export const linearRisk: LargeWorkload = {
  name: "linear-risk",
  title: "the risk of the desk's 900 swaps to every quote",
  report(scale) {
    const swapsAt = (shift: number): Argument[] => [
      deskMarket(0),
      trades(Math.round(1000 * scale), shift).filter(([type]) => type !== "swaption"),
    ];
    const [value, risk] = ["PORTFOLIO.PV", "PORTFOLIO.RISK"].map(
      (functionName) =>
        1000 * measureUnderNode<FormulaTiming>(formulaOf({ functionName, arguments: swapsAt }), THIS_BUILD).seconds,
    );
    console.log(
      `  ${risk.toFixed(1)} ms, or ${(risk / value).toFixed(2)} valuations of ${value.toFixed(1)} ms` +
        verdict(String(MOST_VALUATIONS), risk <= MOST_VALUATIONS * value),
    );
  },
};
