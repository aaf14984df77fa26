import { BadInput, NoSolution, Refusal } from "../../errors";
import { calibrate, type Calibration, judgedStatus } from "../../math/calibration/calibrate";
import type { Controls, Parameter } from "../../math/calibration/parameters";
import { stage, type Task } from "../../task";
import type { Curves } from "../curves/curve";
import type { Quoting } from "../quoting/option";
import { strikeRate } from "../quoting/strike";
import { Nodes, type VolPlace, weightedSum } from "./nodes";
import { byInstrument, forwardOf, type VolInstrument, type VolQuote } from "./quotes";
import { checkSabrDomain, hasLowerBound, sabrAlpha, type SabrParameters, type SabrShape, SabrSmile } from "./sabr";
import type { Weighted } from "./smile";
import type { VolSurface } from "./surface";

export type SabrName = keyof SabrParameters;

export const SABR_PARAMETERS: readonly Parameter<SabrName>[] = [
  { name: "alpha", bounds: [1e-12, 1e9], scale: 0.01 },
  { name: "beta", bounds: [0, 1], scale: 0.5 },
  { name: "rho", bounds: [-0.999, 0.999], domain: [-1, 1], scale: 0.3 },
  { name: "nu", bounds: [0, 20], domain: [0, 1000], scale: 0.4 },
];

export interface SmilePoint {
  readonly strike: number;
  readonly vol: number;
  readonly weight: number;
}

export interface MarketSmile {
  readonly quoting: Quoting;
  readonly forward: number;
  readonly expiry: number;
  readonly points: readonly SmilePoint[];
}

export interface SabrChoices {
  /** Beta has a start value. */
  readonly controls: Controls<SabrName>;
  /** Whether α is solved from the at-the-money quote rather than fitted. */
  readonly matchAtm: boolean;
}

/** A strike this close to the forward, a hundredth of a basis point, is at the money. */
const AT_THE_MONEY = 1e-6;
const START_RHOS = [0, -0.6, 0.6];

/** The largest β that the search may try, which decides whether rates need a lower bound. */
export function largestBeta({ beta }: Controls<SabrName>): number {
  return beta?.fixed ? beta.start! : (beta?.max ?? 1);
}

/** Least squares on the volatilities. */
export function* calibrateSabr(smile: MarketSmile, { controls, matchAtm }: SabrChoices): Task<Calibration<SabrName>> {
  const { quoting, forward, expiry, points } = smile;
  for (const { strike } of points) checkSabrDomain(quoting, largestBeta(controls), forward, strike);
  const gap = ({ strike }: SmilePoint): number => Math.abs(strike - forward);
  const nearest = points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
  if (matchAtm && gap(nearest) > AT_THE_MONEY)
    throw new BadInput("has no quote at the money to match. Add one with the strike ATM, or leave out matchAtm.");

  const beta = controls.beta!.start!;
  const level = hasLowerBound(quoting, beta) ? forward + quoting.shift : 1;
  const alpha = nearest.vol * level ** ((quoting.type === "normal" ? 0 : 1) - beta);
  const nu = Math.min(0.8 / Math.sqrt(expiry), 3);

  function complete(values: SabrParameters): SabrParameters {
    if (!matchAtm) return values;
    try {
      return { ...values, alpha: sabrAlpha(quoting, expiry, values, forward, nearest.vol) };
    } catch (error) {
      if (error instanceof NoSolution) return { ...values, alpha: NaN };
      throw error;
    }
  }

  function model(values: SabrParameters, out: Float64Array): void {
    const parameters = complete(values);
    const fitted = new SabrSmile(quoting, expiry, parameters);
    // Past the α at which the at-the-money volatility peaks, the expansion is meaningless.
    const raised = new SabrSmile(quoting, expiry, { ...parameters, alpha: parameters.alpha * (1 + 1e-6) });
    const isSound = raised.expansion(forward, forward) > fitted.expansion(forward, forward);
    for (let i = 0; i < points.length; i++) {
      const vol = fitted.expansion(points[i].strike, forward);
      out[i] = isSound && vol > 0 ? vol : NaN;
    }
  }

  const result = yield* calibrate(
    {
      parameters: SABR_PARAMETERS.map((parameter) =>
        parameter.name === "alpha" ? { ...parameter, scale: alpha } : parameter,
      ),
      starts: START_RHOS.map((rho) => ({ alpha, beta, rho, nu })),
      market: points.map(({ vol }) => vol),
      weights: points.map(({ weight }) => weight),
      model,
    },
    matchAtm ? { ...controls, alpha: { start: 1, fixed: true } } : controls,
  );
  return { ...result, parameters: complete(result.parameters) };
}

export interface SabrNode extends VolPlace, SabrShape {
  readonly atmVol: number;
}

/** The at-the-money volatility, β, ρ and ν are each interpolated. Then α is solved at today's forward, and held. */
export function sabrSurface(quoting: Quoting, list: readonly SabrNode[]): VolSurface {
  const nodes = new Nodes(list);
  return {
    quoting,
    swaptions(expiry, tenor, forward) {
      const parts = nodes.around({ expiry, tenor });
      const { beta, rho, nu } = meanShape(parts);
      const atmVol = weightedSum(parts, (node) => node.atmVol);
      const alpha = sabrAlpha(quoting, expiry, { beta, rho, nu }, forward, atmVol);
      return new SabrSmile(quoting, expiry, { alpha, beta, rho, nu });
    },
  };
}

function meanShape(parts: readonly Weighted<SabrShape>[]): SabrShape {
  // Measured from the first node, so that a parameter which the nodes share keeps its exact value.
  const first = parts[0].value;
  const mean = (name: keyof SabrShape): number => first[name] + weightedSum(parts, (node) => node[name] - first[name]);
  return { beta: mean("beta"), rho: mean("rho"), nu: mean("nu") };
}

export interface CubeNode {
  readonly instrument: VolInstrument;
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
  const placeOf = ({ instrument: { expiry, tenor } }: CubeNode): VolPlace => ({ expiry, tenor });
  const fitted = nodes.flatMap((node) => (node.fit ? [{ ...placeOf(node), ...node.fit.parameters }] : []));
  if (fitted.length === 0) return nodes;
  const shapes = new Nodes(fitted);
  for (let i = 0; i < smiles.length; i++)
    if (smiles[i].size < needed) nodes[i] = yield* stage(fitNode(i, meanShape(shapes.around(placeOf(nodes[i])))), 1, 1);
  return nodes;
}
