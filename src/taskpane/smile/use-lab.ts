import { useCallback, useMemo } from "react";
import { useHost } from "../host";
import { type Followed, useLatest } from "../parts/use-latest";
import { is, type Saved } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import {
  ARBITRAGE_FREE,
  type Bounds,
  modelFreeBounds,
  type SmileCurve,
  curveOf,
  type SmileMarket,
  SMILE_METHODS,
  smileTable,
  type Strikes,
  withSmile,
} from "./calls";
import type { BasePoint } from "../../worksheet/credit/readers/correlation";

/** The sliders that have been moved. They are kept while the inputs change, and count where the smile has their strike. */
export const MOVES: Saved<readonly { readonly detach: number; readonly correlation: number }[]> = {
  key: "moves",
  initial: [],
  fits: is.listOf(is.shape({ detach: is.number, correlation: is.number })),
};

export interface LabPosition {
  readonly points: readonly BasePoint[];
  /** The new correlations, by strike. */
  readonly moves: ReadonlyMap<number, number>;
  /** On the user's own cells until a slider moves. */
  readonly market: SmileMarket;
  /** Always on `points`, so that quotes are not bootstrapped again for each method. */
  readonly onPoints: SmileMarket;
}

export interface MovingPoint {
  readonly position: LabPosition;
  readonly move: (detach: number, correlation: number) => void;
  readonly reset: () => void;
}

/** Where the sliders stand. */
export function usePosition(given: SmileMarket, quoted: readonly BasePoint[]): MovingPoint {
  const [moved, setMoved] = useSaved(MOVES);
  const position = useMemo(() => {
    const hasSlider = (strike: number): boolean =>
      quoted.some(({ detach, correlation }) => detach === strike && correlation !== undefined);
    const moves = new Map(
      moved.flatMap(({ detach, correlation }) => (hasSlider(detach) ? [[detach, correlation]] : [])),
    );
    const points = quoted.map((point) => ({ ...point, correlation: moves.get(point.detach) ?? point.correlation }));
    const onPoints = points.length > 0 ? withSmile(given, smileTable(points)) : given;
    return { points, moves, onPoints, market: moves.size > 0 ? onPoints : given };
  }, [given, quoted, moved]);
  const move = useCallback(
    (detach: number, correlation: number) =>
      setMoved((old) => [...old.filter((other) => other.detach !== detach), { detach, correlation }]),
    [setMoved],
  );
  return { position, move, reset: () => setMoved([]) };
}

export interface LabCurves {
  /** The methods that are drawn, with the points that they go through. */
  readonly frame?: { readonly points: readonly BasePoint[]; readonly curves: readonly SmileCurve[] };
  /** Every method, once the sliders rest. */
  readonly all: readonly SmileCurve[];
  readonly fit?: SmileCurve;
  readonly isBehind: boolean;
}

/** Follows the sliders. The slower fit, and the methods that are only scored, never hold up those that are drawn. */
export function useCurves(
  given: SmileMarket,
  position: LabPosition,
  drawn: readonly string[],
  wantsFit: boolean,
): LabCurves {
  const { engine } = useHost();
  const draw = useCallback(
    async (signal: AbortSignal) => ({
      points: position.points,
      curves: await Promise.all(drawn.map((method) => curveOf(engine, position.onPoints, method, signal))),
    }),
    [engine, position, drawn],
  );
  const frame = useLatest(draw, given);

  const refit = useCallback(
    (signal: AbortSignal) => curveOf(engine, position.market, ARBITRAGE_FREE, signal),
    [engine, position],
  );
  const fit = useLatest(wantsFit ? refit : undefined, given);

  const score = useCallback(
    async (signal: AbortSignal) => {
      await rest();
      const curves: SmileCurve[] = [];
      // One at a time, so that they stay in a worker that has the pool's tables.
      for (const method of SMILE_METHODS) curves.push(await curveOf(engine, position.onPoints, method, signal));
      return curves;
    },
    [engine, position],
  );
  const scored = useLatest(score, score);

  return {
    frame: frame.value,
    all: scored.isBehind ? (frame.value?.curves ?? []) : (scored.value ?? []),
    fit: fit.value,
    isBehind: frame.isBehind || fit.isBehind || scored.isBehind,
  };
}

/**
 * The bounds of the tranchelets that are drawn. They rest on the user's own cells, so no slider asks for them again,
 * and they start only once there is a curve to show.
 */
export function useBounds(given: SmileMarket, curves: readonly SmileCurve[]): Followed<Bounds> {
  const { engine } = useHost();
  const drawn = curves.find(({ rows }) => rows.length > 0)?.rows;
  // As text, so that new rows on the same strikes are no change.
  const strikes = drawn && JSON.stringify(drawn.map(({ attach, detach }) => ({ attach, detach })));
  const bound = useCallback(
    (signal: AbortSignal) => modelFreeBounds(engine, given, JSON.parse(strikes!) as Strikes[], signal),
    [engine, given, strikes],
  );
  const { value, isBehind } = useLatest(strikes ? bound : undefined, bound);
  return { value: isBehind ? undefined : value, isBehind };
}

const REST_MS = 150;

const rest = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, REST_MS));
