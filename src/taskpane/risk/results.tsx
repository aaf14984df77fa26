import { Caption1 } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { count } from "../../cells/wording";
import { spillSetting, withOutput } from "../inputs/call";
import type { Answer } from "../inputs/use-steps";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { Histogram, QuantilePlot } from "./charts";
import { cash, duration, figureOf, kindRows, measuredError, METHOD_LABELS, type RevaluationChoice, share } from "./run";

type Row = readonly [label: string, cellOf: (run: RevaluationChoice) => string | undefined];

function rowsOf(full: RevaluationChoice | undefined): Row[] {
  const figure =
    (label: string, show: (value: number) => string): Row[1] =>
    (run) => {
      const value = figureOf(run, label);
      return value === undefined ? undefined : show(value);
    };
  return [
    ["VaR", figure("VaR", cash)],
    ["ES", figure("ES", cash)],
    ["Time", ({ seconds }) => duration(seconds)],
    ["Pricings", figure("Pricings", count)],
    ["Error, stated", (run) => (run === full ? undefined : figure("Proxy error", share)(run))],
    ["Error, measured", (run) => (full && run !== full ? share(measuredError(run, full)) : undefined)],
    ["VaR std error", figure("Std error", cash)],
    ["ES std error", figure("ES std error", cash)],
    ["Value today", figure("Value", cash)],
  ];
}

function Comparison({
  runs,
  full,
}: {
  runs: readonly RevaluationChoice[];
  full: RevaluationChoice | undefined;
}): ReactNode {
  const rows = rowsOf(full).flatMap(([label, cellOf]) => (runs.some(cellOf) ? [[label, ...runs.map(cellOf)]] : []));
  return (
    <FigureTable label="Time and error" header={["", ...runs.map(({ method }) => METHOD_LABELS[method])]} rows={rows} />
  );
}

function tablesOf({ method, call, figures, listing }: RevaluationChoice): CallResult[] {
  const name = METHOD_LABELS[method];
  return [
    { title: `${name}: figures`, call, table: figures },
    ...(listing
      ? [{ title: `${name}: ${listing.output}`, call: withOutput(call, listing.output), table: listing.table }]
      : []),
  ];
}

function KindTable({ table }: Answer): ReactNode {
  const layout = useLayout();
  const rows = kindRows(table).map(([kind, ...sizes]) => [kind, ...sizes.map(cash)]);
  return (
    <div>
      <h2 className={layout.heading}>By kind of factor, each moved alone</h2>
      <FigureTable label="By kind of factor" header={["", "VaR", "ES"]} rows={rows} />
    </div>
  );
}

export interface RiskFindings {
  /** One for each method that has finished, on the same inputs. */
  readonly runs: readonly RevaluationChoice[];
  /** What `output=kinds` gave. */
  readonly kinds?: Answer;
}

export function RiskResults({ runs, kinds, isStale }: RiskFindings & { isStale: boolean }): ReactNode {
  const layout = useLayout();
  const full = runs.find(({ method }) => method === "full");
  const best = full ?? runs[0];
  const held = spillSetting(best.figures, "Held");
  return (
    <ResultSection isStale={isStale}>
      <Comparison runs={runs} full={full} />
      {held !== undefined && held !== "nothing" && (
        <Caption1 className={layout.quiet}>These scenarios do not move: {held}.</Caption1>
      )}
      {kinds && <KindTable {...kinds} />}
      {best.pnl ? (
        <Histogram run={best} pnl={best.pnl} />
      ) : (
        <Caption1 className={layout.quiet}>
          There is no histogram: a formula cannot return this many scenarios.
        </Caption1>
      )}
      {runs
        .filter((run) => run !== full)
        .map((run) =>
          run.checks.length > 0 ? (
            <QuantilePlot key={run.method} run={run} full={full} />
          ) : (
            <Caption1 key={run.method} className={layout.quiet}>
              {METHOD_LABELS[run.method]} has no QQ plot, as it approximated nothing here.
            </Caption1>
          ),
        )}
      <WriteResult
        results={[...runs.flatMap(tablesOf), ...(kinds ? [{ title: "By kind of factor", ...kinds }] : [])]}
        isStale={isStale}
      />
    </ResultSection>
  );
}
