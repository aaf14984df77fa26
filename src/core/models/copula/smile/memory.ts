import { fineness } from "../../../audit";
import type { Curve } from "../../../market/curves/curve";
import type { Task } from "../../../task";
import { maturityOf } from "../../../market/credit/schedule";
import type { Cdo } from "../tranche";

const CDOS_KEPT = 3;
const CURVE_PROBES = 32;

/** The most recently used values, up to a fixed number. */
class Recent<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly size: number) {}

  get(key: string): Value | undefined {
    const value = this.values.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  set(key: string, value: Value): Value {
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.size) this.values.delete(this.values.keys().next().value as string);
    return value;
  }
}

/** A curve is known by its values: and its forward rates, at its knots and all along. */
function fingerprint(curve: Curve, maturity: number): number[] {
  const knots = Array.from(curve.knots).filter((knot) => knot < maturity);
  const probes = Array.from({ length: CURVE_PROBES }, (_, i) => (maturity * (i + 1)) / CURVE_PROBES);
  return [0, ...knots, ...probes].flatMap((time) => [time, curve.logDiscount(time), curve.forward(time)]);
}

const keys = new WeakMap<Cdo, string>();

function keyOf(cdo: Cdo): string {
  const { discount, schedule, pool, method } = cdo;
  const key =
    keys.get(cdo) ?? JSON.stringify([fingerprint(discount, maturityOf(schedule)), schedule, pool, method, fineness()]);
  keys.set(cdo, key);
  return key;
}

/** Keeps up to `size` results for each of the last few CDOs. A result must depend on the CDO and its key alone. */
export function memory<Value>(size: number): (cdo: Cdo, key: string, make: () => Task<Value>) => Task<Value> {
  const shelves = new Recent<Recent<Value>>(CDOS_KEPT);
  return function* (cdo, key, make) {
    const shelf = shelves.get(keyOf(cdo)) ?? shelves.set(keyOf(cdo), new Recent(size));
    return shelf.get(key) ?? shelf.set(key, yield* make());
  };
}
