import { useCallback, useMemo, useState } from "react";
import { useHost } from "../host";
import { useLatest } from "../parts/use-latest";
import {
  ARBITRAGE_FREE,
  type SmileCurve,
  curveOf,
  type SmileMarket,
  SMILE_METHODS,
  smileTable,
  withSmile,
} from "./calls";
import type { BasePoint } from "../../worksheet/credit/readers/correlation";

const NO_MOVES: ReadonlyMap<number, number> = new Map();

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

/** Where the sliders stand. They go back when the quoted correlations change. */
export function usePosition(given: SmileMarket, quoted: readonly BasePoint[]): MovingPoint {
  const origin = useMemo(() => JSON.stringify(quoted), [quoted]);
  const [moved, setMoved] = useState({ origin, moves: NO_MOVES });
  if (moved.origin !== origin) setMoved({ origin, moves: NO_MOVES });
  const { moves } = moved;
  const position = useMemo(() => {
    const points = quoted.map((point) => ({ ...point, correlation: moves.get(point.detach) ?? point.correlation }));
    const onPoints = points.length > 0 ? withSmile(given, smileTable(points)) : given;
    return { points, moves, onPoints, market: moves.size > 0 ? onPoints : given };
  }, [given, quoted, moves]);
  const move = useCallback(
    (detach: number, correlation: number) =>
      setMoved((old) => ({ ...old, moves: new Map(old.moves).set(detach, correlation) })),
    [],
  );
  return { position, move, reset: () => setMoved({ origin, moves: NO_MOVES }) };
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

const REST_MS = 150;

const rest = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, REST_MS));
