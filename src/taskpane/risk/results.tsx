import { Caption1 } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { count } from "../../cells/wording";
import { withOutput } from "../inputs/call";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/result-section";
import { Histogram, QuantilePlot } from "./charts";
import { figureOf, measuredError, METHODS, type Revaluation } from "./run";
import { cash, duration, share } from "./wording";

type Row = readonly [label: string, cellOf: (run: Revaluation) => string | undefined];

function rowsOf(full: Revaluation | undefined): Row[] {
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

function Comparison({ runs, full }: { runs: readonly Revaluation[]; full: Revaluation | undefined }): ReactNode {
  const rows = rowsOf(full).flatMap(([label, cellOf]) => (runs.some(cellOf) ? [[label, ...runs.map(cellOf)]] : []));
  return <FigureTable label="Time and error" header={["", ...runs.map(({ method }) => METHODS[method])]} rows={rows} />;
}

function tablesOf({ method, call, figures, listing }: Revaluation): CallResult[] {
  const name = METHODS[method];
  return [
    { title: `${name}: figures`, call, table: figures },
    ...(listing
      ? [{ title: `${name}: ${listing.output}`, call: withOutput(call, listing.output), table: listing.table }]
      : []),
  ];
}

/** @param runs One for each method that has finished, on the same inputs. */
export function Results({ runs, isStale }: { runs: readonly Revaluation[]; isStale: boolean }): ReactNode {
  const layout = useLayout();
  const full = runs.find(({ method }) => method === "full");
  const best = full ?? runs[0];
  return (
    <ResultSection isStale={isStale}>
      <Comparison runs={runs} full={full} />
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
              {METHODS[run.method]} has no QQ plot, as it approximated nothing here.
            </Caption1>
          ),
        )}
      <WriteResult results={runs.flatMap(tablesOf)} isStale={isStale} />
    </ResultSection>
  );
}
