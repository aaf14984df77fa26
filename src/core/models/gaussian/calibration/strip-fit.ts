import { BadInput, NoSolution } from "../../../errors";
import type { Curves } from "../../../market/curves/curve";
import { volOfTimeValue } from "../../../market/quoting/implied";
import { NORMAL } from "../../../market/quoting/option";
import { calibrate, type Calibration, errorSizes } from "../../../math/calibration/calibrate";
import type { Control } from "../../../math/calibration/parameters";
import type { Task } from "../../../task";
import { SAME_TIME } from "../../../time/timeline";
import type { MarketQuote, OptionTargets } from "../../option-targets";
import type { RateModel } from "../../rate-model";
import { bootstrapSigma, type StripQuote, USUAL_REVERSION } from "./bootstrap";
import { HW1F_PARAMETERS } from "./gaussian-form";

/** The quotes as a strip, in their own order, which is that of expiry. */
export function stripOf({ targets, options, rates }: OptionTargets, quotes: readonly MarketQuote[]): StripQuote[] {
  return targets.map(({ parts: [{ option, rate }], strike, normalVol }, i) => {
    const { instrument, source } = quotes[i];
    if (instrument.kind === "cap")
      throw new BadInput("is a cap, which has no one expiry. Pass the caplets of CAP.STRIP, or use bestfit.", source);
    if (instrument.kind !== quotes[0].instrument.kind)
      throw new BadInput("is a caplet among swaptions. A bootstrap takes one kind: leave out the other.", source);
    if (options[option].compounded)
      throw new BadInput(
        "is a caplet on an overnight rate, whose variance runs on past its fixing. Use bestfit.",
        source,
      );
    const { expiry, forward, annuity } = rates[rate];
    if (i > 0 && expiry < quotes[i - 1].instrument.expiry + SAME_TIME)
      throw new BadInput(
        "shares its expiry with another quote, but a bootstrap takes one for each. To read co-terminals off a " +
          "grid, add the Bermudan's terms to the options, as in expiry=1Y; tenor=10Y.",
        source,
      );
    return { option: options[option], expiry, forward, annuity, strike, normalVol };
  });
}

/** Market against model in normal volatility. */
export function stripFit(
  model: RateModel,
  strip: readonly StripQuote[],
  weights?: readonly number[],
): Omit<Calibration, "parameters" | "status"> {
  const market = strip.map(({ normalVol }) => normalVol);
  const vols = strip.map(({ option, forward, strike, expiry, annuity }) => {
    const price = model.option(option);
    if (price > 0 || strike === forward) return volOfTimeValue(NORMAL, forward, strike, expiry, price / annuity);
    throw new BadInput(
      "is too far from the money for a swaption to have a price. Move it nearer.",
      "options",
      "strike",
    );
  });
  return { market, model: vols, ...errorSizes(market, vols, weights) };
}

const REVERSION_STARTS = [USUAL_REVERSION, 0.1];

/** The mean reversion at which the model that is bootstrapped on the strip fits the targets best. */
export function searchReversion(
  curves: Curves,
  strip: readonly StripQuote[],
  targets: OptionTargets,
  control: Control | undefined,
): Task<Calibration<"a">> {
  const model = ({ a }: { readonly a: number }, out: Float64Array): void => {
    try {
      targets.figuresIn(bootstrapSigma(curves, a, strip).model, out);
    } catch (error) {
      if (!(error instanceof NoSolution)) throw error;
      out.fill(NaN);
    }
  };
  const { bounds, domain, scale } = HW1F_PARAMETERS[0];
  const parameters = [{ name: "a" as const, bounds, domain, scale }];
  const { market, weights } = targets;
  return calibrate(
    { parameters, starts: REVERSION_STARTS.map((a) => ({ a })), market, weights, model },
    { a: control },
  );
}
