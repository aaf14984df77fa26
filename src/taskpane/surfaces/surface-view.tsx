import { Caption1 } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo } from "react";
import { asPercent } from "../../cells/wording";
import { BASIS_POINTS, inBasisPoints } from "../calibrate/figures";
import { FitChart } from "../calibrate/fit-chart";
import { type FitPoint, labelsInOrder } from "../calibrate/fit-points";
import { useHost } from "../host";
import { spillSetting } from "../inputs/call";
import { plural } from "../inputs/kinds";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { Problem, Warning } from "../parts/action";
import { Choose, useChoice } from "../parts/choose";
import { FigureTable } from "../parts/figure-table";
import { HeatMap } from "../parts/heat-map";
import { useLayout } from "../parts/layout";
import { useLive } from "../parts/use-live";
import { type Slices, slicesOf, type Surface } from "./run";

const MAPS = { Model: "model", Market: "market", "Model less market": "error" } as const;
const MAP_NAMES = Object.keys(MAPS) as (keyof typeof MAPS)[];
/** In the map's own unit: smaller errors, or differences of level, stay pale. */
const LEAST_HEAT = 0.5;
const NO_POINTS: readonly FitPoint[] = [];

function Quotes({ slices: { points, curve, date }, unit }: { slices: Slices; unit: "%" | "bp" }): ReactNode {
  const layout = useLayout();
  const map = useChoice(MAP_NAMES);
  const heatMap = useMemo(() => {
    const field = MAPS[map.chosen];
    const inPercent = field !== "error" && unit === "%";
    const cells = points.map((point) => ({
      row: point.line,
      column: point.label,
      value: point[field] * (inPercent ? 100 : BASIS_POINTS),
      isMuted: point.isLeftOut,
    }));
    const sides = [points[0].lineName, points[0].axisName].filter(Boolean).join(" and ").toLowerCase();
    return (
      <HeatMap
        label={`${map.chosen} (${inPercent ? "%" : "bp"})`}
        corner={`by ${sides}${date ? `, on ${date}` : ""}`}
        columns={labelsInOrder(points)}
        cells={cells}
        least={LEAST_HEAT}
        areLevels={field !== "error"}
      />
    );
  }, [points, date, unit, map.chosen]);
  return (
    <>
      <div className={layout.tightStack}>
        <Choose label="Heat map" {...map} />
        {heatMap}
      </div>
      <FitChart points={points} previous={NO_POINTS} curve={curve} quoted="Vol" unit={unit} />
    </>
  );
}

interface SurfaceViewProps {
  readonly surface: Surface;
  readonly isStale: boolean;
}

export function SurfaceView({ surface, isStale }: SurfaceViewProps): ReactNode {
  const [{ engine }, layout] = [useHost(), useLayout()];
  const { call, table, dates } = surface;
  const date = useChoice(dates.toReversed());
  const day = date.chosen as string | undefined;
  const live = useLive(
    useCallback(
      async (signal: AbortSignal) => ({ surface, slices: await slicesOf(engine, surface, day, signal) }),
      [engine, surface, day],
    ),
  );
  const slices = live.value?.slices;
  // The last slices stand until the next are in, and may be of another fit.
  const isBehind = live.value?.surface !== surface || slices?.date !== day;

  const text = (label: string): string => String(spillSetting(table, label));
  const r2 = spillSetting(table, "Adjusted R2");
  const results: CallResult[] = [
    { title: "Surface", call, table },
    ...(slices ? [{ title: "Fit by quote", call: slices.call, table: slices.table }] : []),
  ];
  return (
    <>
      {text("Status") !== "converged" && <Warning>Status: {text("Status")}</Warning>}
      <div className={layout.tightStack}>
        <Caption1>
          Terms {text("Terms")}, fitted to {plural(Number(text("Quotes")), `${text("Kind")} quote`)}
          {dates.length > 1 && ` on ${plural(dates.length, "date")}`}.{" "}
          {text("Notes") !== "none" && <span className={layout.quiet}>{text("Notes")}</span>}
        </Caption1>
        <FigureTable
          label="Errors of the fit"
          rows={[
            ...["RMSE", "Max error"].map((label) => [label, inBasisPoints(Number(text(label)))]),
            ...(typeof r2 === "number" ? [["Adjusted R²", asPercent(Number(r2.toFixed(4)))]] : []),
          ]}
        />
      </div>
      <Choose label="Date" {...date} />
      <Problem message={live.problem} />
      {slices && (
        <div className={layout.stack} aria-busy={isBehind} inert={isBehind} style={{ opacity: isBehind ? 0.4 : 1 }}>
          <Quotes slices={slices} unit={text("Vol type") === "normal" ? "bp" : "%"} />
          <WriteResult results={results} isStale={isStale} />
        </div>
      )}
    </>
  );
}
