import { fineness } from "../../../audit";
import { BoundedCache } from "../../../cache";
import { maturityOf } from "../../../market/credit/cds";
import type { Curve } from "../../../market/curves/curve";
import type { Task } from "../../../task";
import type { Cdo } from "../tranche-terms";

const CDOS_KEPT = 2;
const CURVE_PROBES = 32;

/** A curve is known by its values: and its forward rates, at its knots and all along. */
function fingerprint(curve: Curve, maturity: number): number[] {
  const knots = Array.from(curve.knots).filter((knot) => knot < maturity);
  const probes = Array.from({ length: CURVE_PROBES }, (_, i) => (maturity * (i + 1)) / CURVE_PROBES);
  return [0, ...knots, ...probes].flatMap((time) => [time, curve.logDiscount(time), curve.forward(time)]);
}

const keys = new WeakMap<Cdo, string>();

function keyOf(cdo: Cdo): string {
  const { discount, schedule, pool, method, live, recoveryFloor } = cdo;
  const key =
    keys.get(cdo) ??
    JSON.stringify([
      fingerprint(discount, maturityOf(schedule)),
      schedule,
      pool,
      method,
      live,
      recoveryFloor,
      fineness(),
    ]);
  keys.set(cdo, key);
  return key;
}

/** Keeps the last `size` results or more for each of the last few CDOs. A result must depend on the CDO and its key alone. */
export function memory<Value>(size: number): (cdo: Cdo, key: string, make: () => Task<Value>) => Task<Value> {
  const shelves = new BoundedCache<string, BoundedCache<string, Value>>(2 * CDOS_KEPT);
  return function* (cdo, key, make) {
    const shelf = shelves.remember(keyOf(cdo), () => new BoundedCache(2 * size));
    return shelf.get(key) ?? shelf.set(key, yield* make());
  };
}
