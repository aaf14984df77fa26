import { Badge, MessageBar, MessageBarBody } from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useMemo, useRef } from "react";
import type { Spill } from "../../cells/cell";
import type { ResultOrigin } from "../../worksheet/result-formats";
import { plotColumns } from "../functions/plot-columns";
import { SpillPlot } from "../functions/spill-plot";
import { originOf, withOutput } from "../inputs/call";
import { optionValues } from "../inputs/understand";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { Warning } from "../parts/action";
import { HeatMap } from "../parts/heat-map";
import { useLayout } from "../parts/layout";
import { TableView, useTableStyles } from "../parts/table-view";
import type { FitView, PaneCalibrator } from "./calibrator";
import { BASIS_POINTS, besidePrevious, type FitSummary, summariseFit } from "./figures";
import { FitChart } from "./fit-chart";
import { chartPoints, labelsInOrder } from "./fit-points";
import type { CalibrationRun } from "./setup";

const MOST_ROWS = 200;
/** In basis points: smaller errors stay pale. */
const LEAST_HEAT = 0.5;

export interface Runs {
  readonly latest: CalibrationRun;
  readonly previous: CalibrationRun | undefined;
}

function Figures({ now, before }: { now: FitSummary; before: FitSummary | undefined }): ReactNode {
  const [layout, styles] = [useLayout(), useTableStyles()];
  return (
    <table aria-label="Figures" className={styles.table} style={{ whiteSpace: "normal" }}>
      {before && (
        <thead>
          <tr>
            <td />
            <th>This run</th>
            <th>Previous</th>
          </tr>
        </thead>
      )}
      <tbody>
        {[...now.figures].map(([label, value]) => (
          <tr key={label}>
            <th scope="row" style={{ fontWeight: "normal" }}>
              {label}{" "}
              {now.boundsHit.has(label) && (
                <Badge size="small" appearance="tint" color="danger">
                  {now.boundsHit.get(label)} bound
                </Badge>
              )}
            </th>
            <td>{value}</td>
            {before && <td className={layout.quiet}>{before.figures.get(label)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Fit({ view, runs: { latest, previous } }: { view: FitView; runs: Runs }): ReactNode {
  const [points, before, quoted] = useMemo(() => {
    const quotedIn = ({ call }: CalibrationRun): string =>
      typeof view.quoted === "string" ? view.quoted : view.quoted(optionValues(call.description, call.options));
    const isComparable = previous && quotedIn(previous) === quotedIn(latest);
    return [chartPoints(latest, view), isComparable ? chartPoints(previous, view) : [], quotedIn(latest)];
  }, [view, latest, previous]);
  const quotingOf = useCallback((line: string) => view.quotingOf?.(line, latest.call.readings), [view, latest]);
  const heatMap = useMemo(() => {
    const cells = points
      .filter(({ error }) => !Number.isNaN(error))
      .map(({ line, label, error, isLeftOut }) => ({
        row: line,
        column: label,
        value: error * BASIS_POINTS,
        isMuted: isLeftOut,
      }));
    const corner = [points[0]?.lineName, points[0]?.axisName].filter(Boolean).join(" and ").toLowerCase();
    return (
      <HeatMap
        label="Model less market (bp)"
        corner={`by ${corner}`}
        columns={labelsInOrder(points)}
        cells={cells}
        least={LEAST_HEAT}
      />
    );
  }, [points]);
  if (points.length === 0) return null;
  return (
    <>
      <FitChart points={points} previous={before} quoted={quoted} unit={view.unit} quotingOf={quotingOf} />
      {heatMap}
    </>
  );
}

interface BodyProps {
  readonly body: Spill;
  readonly origin: ResultOrigin;
  readonly before?: Spill;
  readonly mainColumn?: string;
}

function Body({ body, origin, before, mainColumn }: BodyProps): ReactNode {
  const columns = useMemo(() => {
    const all = plotColumns(body);
    const main = all?.up.find(({ label }) => label === mainColumn);
    // The plot starts with the last.
    return all && main && { ...all, up: [...all.up.filter((column) => column !== main), main] };
  }, [body, mainColumn]);
  const table = useMemo(
    () => (before && mainColumn ? besidePrevious(body, before, mainColumn) : body),
    [body, before, mainColumn],
  );
  return (
    <>
      <TableView label="The fitted table" table={table} origin={origin} rows={MOST_ROWS} />
      {columns && <SpillPlot columns={columns} />}
    </>
  );
}

export function CalibrationResults({
  calibrator,
  runs,
  isStale,
}: {
  calibrator: PaneCalibrator;
  runs: Runs;
  isStale: boolean;
}): ReactNode {
  const layout = useLayout();
  const { latest, previous } = runs;
  const [now, before] = useMemo(() => [summariseFit(latest), previous && summariseFit(previous)], [latest, previous]);
  const section = useRef<HTMLElement>(null);
  useEffect(() => void section.current?.scrollIntoView({ block: "start" }), [latest]);

  const { call, params, fit, plotted } = latest;
  const { title: model, plot } = calibrator;
  const [origin, lines] = useMemo(() => [originOf(call), plotted && plotColumns(plotted)], [call, plotted]);
  const other = (title: string, output: string, table?: Spill): CallResult[] =>
    table ? [{ title, heading: `${model}, ${title.toLowerCase()}`, call: withOutput(call, output), table }] : [];
  const results = [
    { title: "Result", heading: model, call, table: params },
    ...other("Fit by quote", "fit", fit),
    ...(plot ? other(plot.title, plot.output, plotted) : []),
  ];
  return (
    // The margin keeps the Calibrate button in view.
    <section ref={section} aria-label="Result" className={layout.stack} style={{ scrollMarginTop: 52 }}>
      {isStale && <Warning>The inputs have changed since this run. Calibrate again.</Warning>}
      <MessageBar intent={now.isGood ? "success" : "warning"} layout="multiline" role="status">
        <MessageBarBody>
          Status: {now.status}
          {now.remarks.map((remark) => (
            <div key={remark}>{remark}</div>
          ))}
        </MessageBarBody>
      </MessageBar>
      {now.figures.size > 0 && <Figures now={now} before={before} />}
      {calibrator.fit && <Fit view={calibrator.fit} runs={runs} />}
      {plot && lines && (
        <div className={layout.tightStack}>
          <h2 className={layout.heading}>{plot.title}</h2>
          <SpillPlot columns={lines} />
        </div>
      )}
      {latest.fitProblem && <Warning>The fit cannot be shown. {latest.fitProblem}</Warning>}
      {now.body && <Body body={now.body} origin={origin} before={before?.body} mainColumn={calibrator.mainColumn} />}
      <WriteResult results={results} isStale={isStale} />
    </section>
  );
}
