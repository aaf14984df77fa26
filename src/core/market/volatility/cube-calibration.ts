import { judgedStatus, type Calibration } from "../../math/calibration/calibrate";
import type { Curves } from "../curves/curve";
import { BadInput, Refusal } from "../../errors";
import { stage, type Task } from "../../task";
import type { Quoting } from "../quoting/option";
import { strikeRate } from "../quoting/strike";
import { Nodes, type Place } from "./nodes";
import { byInstrument, forwardOf, type Instrument, type VolQuote } from "./quotes";
import { checkSabrDomain, hasLowerBound, type SabrShape } from "./sabr";
import { calibrateSabr, largestBeta, type SabrChoices, type SabrName } from "./sabr-calibration";
import { meanShape } from "./sabr-cube";

export interface CubeNode {
  readonly instrument: Instrument;
  readonly forward: number;
  /** Those that the model can reach, in the order of the fit's. */
  readonly quotes: readonly VolQuote[];
  /** None if the node could not be fitted. */
  readonly fit?: Calibration<SabrName>;
  readonly status: string;
}

const SHAPE = ["beta", "rho", "nu"] as const;

/** Fits every node on its own, so that none stops another. One with too few strikes takes its neighbours' shape. */
export function* calibrateCube(
  curves: Curves,
  quoting: Quoting,
  quotes: readonly VolQuote[],
  choices: SabrChoices,
): Task<CubeNode[]> {
  const { controls } = choices;
  const needed = 1 + SHAPE.filter((name) => !controls[name]?.fixed).length;
  const beta = largestBeta(controls);
  const lowest = hasLowerBound(quoting, beta) ? -quoting.shift : -Infinity;
  const smiles = byInstrument(quotes).map((all) => {
    const [{ instrument, source }] = all;
    if (instrument.kind === "cap")
      throw new BadInput("quotes a whole cap, which has no one expiry. Pass the caps through CAP.STRIP first.", source);
    const forward = forwardOf(curves, instrument);
    const usable = all.filter(({ strike }) => strikeRate(strike, forward) > lowest);
    const size = usable.filter(({ weight }) => weight > 0).length;
    return { instrument, forward, quotes: usable, size, leftOut: all.length - usable.length };
  });
  if (smiles.every(({ quotes: usable, leftOut }) => usable.length + leftOut < needed))
    throw new BadInput(
      `has no node with the ${needed} strikes that a smile needs. Add a Strike or Offset column, or fix rho and nu.`,
    );

  function* fitNode(index: number, shape?: SabrShape): Task<CubeNode> {
    const { instrument, forward, quotes: usable, size, leftOut } = smiles[index];
    const node = { instrument, forward, quotes: usable };
    const points = usable.map(({ strike, vol, weight }) => ({ strike: strikeRate(strike, forward), vol, weight }));
    const held = Object.fromEntries(shape ? SHAPE.map((name) => [name, { start: shape[name], fixed: true }]) : []);
    try {
      checkSabrDomain(quoting, beta, forward, forward);
      if (size < (shape ? 1 : needed)) return { ...node, status: `failed: too few strikes (${size}) to fit` };
      const smile = { quoting, forward, expiry: instrument.expiry, points };
      const fit = yield* calibrateSabr(smile, { ...choices, controls: { ...controls, ...held } });
      const status = judgedStatus(fit);
      const remarks = [
        ...(shape ? [`shape from neighbours: too few strikes (${size})`] : []),
        ...(shape && status === "converged" ? [] : [status]),
        ...(leftOut > 0 ? [`${leftOut} of the strikes too low for the shift, and left out`] : []),
      ];
      return { ...node, fit, status: remarks.join("; ") };
    } catch (error) {
      if (error instanceof Refusal) return { ...node, status: `failed: ${error.message}` };
      throw error;
    }
  }

  const nodes: CubeNode[] = [];
  for (let i = 0; i < smiles.length; i++)
    nodes.push(yield* stage(fitNode(i), i / smiles.length, (i + 1) / smiles.length));
  const placeOf = ({ instrument: { expiry, tenor } }: CubeNode): Place => ({ expiry, tenor });
  const fitted = nodes.flatMap((node) => (node.fit ? [{ ...placeOf(node), ...node.fit.parameters }] : []));
  if (fitted.length === 0) return nodes;
  const shapes = new Nodes(fitted);
  for (let i = 0; i < smiles.length; i++)
    if (smiles[i].size < needed) nodes[i] = yield* stage(fitNode(i, meanShape(shapes.around(placeOf(nodes[i])))), 1, 1);
  return nodes;
}
