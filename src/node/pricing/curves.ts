import { enforce, LIMITS } from "../../cells/limits";
import { survivalCurve } from "../../core/market/credit/cds";
import { MAX_HAZARD } from "../../core/market/credit/hazard-bootstrap";
import { LogLinearCurve } from "../../core/market/curves/log-linear";
import { at, BadInput } from "../../core/errors";
import { within, years } from "./checks";

/** A flat rate, or continuously compounded zero rates at rising times. Forward rates are flat between them. */
export type ZeroCurve = number | { readonly times: readonly number[]; readonly zeros: readonly number[] };

/** A flat hazard rate, or the one in force up to each rising time. The last runs on. */
export type HazardCurve = number | { readonly times: readonly number[]; readonly hazards: readonly number[] };

export function discountFactor(curve: ZeroCurve, time: number): number {
  return discountCurveOf(curve).discount(years("time", time));
}

/** @internal */
export function discountCurveOf(curve: ZeroCurve): LogLinearCurve {
  const { times, zeros } = typeof curve === "object" ? curve : { times: [1], zeros: [curve] };
  return at("curve", () => {
    checkPillars(times, zeros, "zeros");
    return new LogLinearCurve(
      times,
      Array.from(zeros, (zero, i) => -times[i] * within("zeros", zero, -1, 1)),
    );
  });
}

/** @internal */
export function survivalCurveOf(curve: HazardCurve): LogLinearCurve {
  const { times, hazards } = typeof curve === "object" ? curve : { times: [1], hazards: [curve] };
  return at("hazard", () => {
    checkPillars(times, hazards, "hazards");
    return survivalCurve(
      times,
      Array.from(hazards, (hazard) => within("hazards", hazard, 0, MAX_HAZARD)),
    );
  });
}

function checkPillars(times: readonly number[], values: readonly number[], name: string): void {
  if (!times?.length || values?.length !== times.length)
    throw new BadInput(`needs as many ${name} as times, and at least one of each.`);
  enforce(LIMITS.pillars, times.length);
  for (let i = 0; i < times.length; i++)
    if (years("times", times[i]) <= (i === 0 ? 0 : times[i - 1]))
      throw new BadInput(`${times[i]} is out of order. Pass rising times above 0.`, "times");
}
