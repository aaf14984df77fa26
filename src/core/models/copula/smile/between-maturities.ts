import { risingDistinct } from "../../../lists";
import type { InterpolationChoices } from "../../../math/interpolation/interpolate";
import type { BasePoint } from "./base-correlation";
import { BaseSmile } from "./smile";

/**
 * The smile `share` of the way from one maturity to the next, at the strikes of either. A strike that one of them could
 * not solve has no correlation, and one that it lacks is interpolated there first.
 */
export function smileBetween(
  earlier: readonly BasePoint[],
  later: readonly BasePoint[],
  share: number,
  choices: InterpolationChoices,
): BasePoint[] {
  const all = [...earlier, ...later];
  const smiles = [earlier, later].map((points) => new BaseSmile(points, choices));
  return risingDistinct(all.map(({ detach }) => detach)).map((detach) => {
    const unsolved = all.find((point) => point.detach === detach && point.correlation === undefined);
    const gap = smiles[0].gapAt(detach) ?? smiles[1].gapAt(detach) ?? unsolved;
    if (gap) return { detach, status: gap.status };
    const [from, to] = smiles.map((smile) => smile.value(detach));
    return { detach, correlation: from + share * (to - from), status: "interpolated" };
  });
}
