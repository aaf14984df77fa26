import {
  cdsLegs,
  type CdsPosition,
  type CreditSchedule,
  DiscountedCds,
  hazardsOf,
  type Legs,
  parSpread,
} from "../market/credit/cds";
import { parallelShift } from "../market/curves/curve";
import { CENTRAL_SLOPE, differenced } from "../math/differences";
import { runToEnd } from "../task";

const STEP = 1e-5;

/** The legs with no recovery, and their derivatives in the hazard rate up to each knot. */
function hazardSlopes(cds: DiscountedCds, hazards: readonly number[]): Legs & { slopes: Legs[] } {
  const reached = [cds.atOutset];
  for (const [i, hazard] of hazards.entries()) reached.push(cds.extend(reached[i], i, hazard));
  // Each stretch is differenced on its own scale, so a survival of 1e-12 before it costs no digits.
  const slopes: Legs[] = [];
  let later: Legs = { protection: 0, annuity: 0 };
  for (let i = hazards.length - 1; i >= 0; i--) {
    const onward = (hazard: number): Legs => {
      const own = cds.extend({ protection: 0, annuity: 0, riskyDiscount: 1 }, i, hazard);
      return {
        protection: own.protection + own.riskyDiscount * later.protection,
        annuity: own.annuity + own.riskyDiscount * later.annuity,
      };
    };
    const step = STEP * (0.1 + hazards[i]);
    const [up, down] = [onward(hazards[i] + step), onward(hazards[i] - step)];
    const scale = reached[i].riskyDiscount / (2 * step);
    slopes.push({
      protection: scale * (up.protection - down.protection),
      annuity: scale * (up.annuity - down.annuity),
    });
    later = onward(hazards[i]);
  }
  return { ...reached[hazards.length], slopes: slopes.reverse() };
}

/**
 * The value's derivative in each pillar's par spread, the others held. The spreads' Jacobian in the hazard rates is
 * triangular, so this is one back substitution. No curve is refitted, and so no bumped quote can be out of reach.
 * @param pillars A contract that ends at each of the survival curve's knots, as far as the position's maturity needs.
 */
export function spreadDeltas(position: CdsPosition, pillars: readonly CreditSchedule[]): number[] {
  const { discount, survival, recovery, coupon } = position;
  const knots = Array.from(survival.knots).slice(0, pillars.length);
  const hazards = hazardsOf(survival).slice(0, pillars.length);
  const slopesOf = (schedule: CreditSchedule): ReturnType<typeof hazardSlopes> =>
    hazardSlopes(new DiscountedCds(discount, schedule, knots), hazards);
  const loss = 1 - recovery;
  const deltas = slopesOf(position.schedule).slopes.map((slope) => loss * slope.protection - coupon * slope.annuity);
  for (let i = pillars.length - 1; i >= 0; i--) {
    if (deltas[i] === 0) continue;
    const pillar = slopesOf(pillars[i]);
    const row = pillar.slopes.map(
      ({ protection, annuity }) => (loss * (protection - parSpread(pillar) * annuity)) / pillar.annuity,
    );
    deltas[i] /= row[i];
    for (let j = 0; j < i; j++) deltas[j] -= deltas[i] * row[j];
  }
  return deltas;
}

/** The derivative of the value, accrued included, in a parallel move of the zero rates that keeps the par spreads. */
export function rateDelta(position: CdsPosition, pillars: readonly CreditSchedule[]): number {
  const { schedule, survival, recovery, coupon } = position;
  const deltas = spreadDeltas(position, pillars);
  const hedged = (shift: number): number => {
    const discount = parallelShift(position.discount, shift);
    const legs = cdsLegs(discount, { ...schedule, rebate: 0 }, survival, recovery);
    return pillars.reduce(
      (sum, pillar, i) => sum - deltas[i] * parSpread(cdsLegs(discount, pillar, survival, recovery)),
      legs.protection - coupon * legs.annuity,
    );
  };
  return runToEnd(differenced(CENTRAL_SLOPE, STEP, (shift) => [hedged(shift)]))[0];
}
