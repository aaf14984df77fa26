import { Button, Caption1, tokens } from "@fluentui/react-components";
import { dot, line, ruleY } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { toGrid } from "../../cells/cell";
import { count } from "../../cells/wording";
import { type BacktestDay, backtestDays } from "../../worksheet/risk/readers/daily-profits";
import type { Line } from "../../worksheet/risk/readers/pnl";
import { functionNamed } from "../functions/help";
import { type FormCall, sheetsOf } from "../inputs/call";
import { type FormState, useForm } from "../inputs/form";
import { FunctionInputs } from "../inputs/function-inputs";
import { plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Answer, type Steps, useSteps } from "../inputs/use-steps";
import { WriteResult } from "../inputs/write-result";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { ResultSection, Section } from "../parts/section";
import type { Saved } from "../saved/saved";
import { CASH_AXIS, CHART_FRAME } from "./charts";
import { cash } from "./run";

export const BACKTEST = functionNamed("RISK.BACKTEST")!;

const KINDS: InputKinds = {
  pnl: { label: "Daily P&L" },
  VaR: { label: "Daily VaR" },
  confidence: { label: "Confidence" },
};

const EXCEPTION_COLOUR = tokens.colorPaletteRedForeground1;
const LEGEND = [
  ["P&L", SERIES_COLOURS[0]],
  ["Loss at VaR", SERIES_COLOURS[7]],
  ["Exception", EXCEPTION_COLOUR],
] as const;
/** More marks than this are slow to draw, and too dense to tell apart. */
const MOST_DRAWN = 1_500;
const MOST_LISTED = 20;

/** The days of a call that the function has accepted. */
function daysOf({ description, readings }: FormCall): BacktestDay[] {
  const lineOf = (name: string): Line => description.arguments[name].read(toGrid(readings[name]?.cells), name) as Line;
  return backtestDays(lineOf("pnl"), lineOf("VaR"));
}

function chartOf(days: readonly BacktestDay[]): ChartOptions {
  const stride = Math.ceil(days.length / MOST_DRAWN);
  const drawn = days.filter(({ isException }, i) => isException || i % stride === 0);
  return {
    ...CHART_FRAME,
    height: 200,
    x: {
      label: "Day",
      labelArrow: false,
      labelAnchor: "center",
      ticks: 4,
      tickFormat: (day: number) => (Number.isInteger(day) ? count(day) : ""),
      inset: 4,
    },
    y: { ...CASH_AXIS, label: "P&L", tickSize: 0, grid: true, inset: 4 },
    marks: [
      ruleY([0], { strokeOpacity: 0.4 }),
      line(drawn, { x: "day", y: ({ valueAtRisk }: BacktestDay) => -valueAtRisk, stroke: SERIES_COLOURS[7] }),
      dot(drawn, {
        x: "day",
        y: "profit",
        r: { value: ({ isException }: BacktestDay) => (isException ? 3.5 : 1.5), scale: null },
        fill: ({ isException }: BacktestDay) => (isException ? EXCEPTION_COLOUR : SERIES_COLOURS[0]),
        title: ({ day, profit, valueAtRisk }: BacktestDay) =>
          `Day ${day}: P&L ${cash(profit)}, VaR ${cash(valueAtRisk)}`,
      }),
    ],
  };
}

function BacktestResults({ answer, isStale }: { answer: Answer; isStale: boolean }): ReactNode {
  const layout = useLayout();
  const days = useMemo(() => daysOf(answer.call), [answer]);
  const chart = useMemo(() => chartOf(days), [days]);
  const exceptions = days.filter(({ isException }) => isException);
  const heading = `${plural(exceptions.length, "exception")} in ${plural(days.length, "day")}`;
  const rows = exceptions.map(({ day, profit, valueAtRisk }) => [day, profit, valueAtRisk]);
  const header = ["Day", "P&L", "VaR"];
  return (
    <ResultSection isStale={isStale}>
      <FigureTable
        label="Back-test"
        rows={answer.table.map(([label, value]) => [label, typeof value === "number" ? cash(value) : value])}
      />
      <div>
        <h2 className={layout.heading}>{heading}</h2>
        <Chart label={`Daily P&L against VaR: ${heading}`} options={chart} legend={LEGEND} />
      </div>
      {rows.length > 0 && (
        <FigureTable label="Exceptions" header={header} rows={rows.slice(-MOST_LISTED).map((row) => row.map(cash))} />
      )}
      {rows.length > MOST_LISTED && (
        <Caption1 className={layout.quiet}>
          These are the last {MOST_LISTED}. Write the exceptions to see them all.
        </Caption1>
      )}
      <WriteResult
        results={[
          { title: "Back-test", ...answer },
          ...(rows.length > 0 ? [{ title: "Exceptions", table: [header, ...rows] }] : []),
        ]}
        isStale={isStale}
      />
    </ResultSection>
  );
}

export function Backtest({ saved }: { saved: Saved<FormState> }): ReactNode {
  const form = useForm(BACKTEST, () => ({}), saved);
  const { last, isStale, isRunning, status, start } = useSteps<Answer>(form);
  const run = async ({ readings, ask, show }: Steps<Answer>): Promise<void> =>
    show(await ask("Back-test", { ...form.call, readings }, 1));
  return (
    <>
      <TryExample functionNames={[BACKTEST.name]} onBound={(bound) => form.fill(bound)}>
        Past days' losses against their value at risk.
      </TryExample>
      <Section title="Inputs" note={form.isReady ? sheetsOf(form.call.readings) : undefined} fold={form.fold}>
        <FunctionInputs call={form.call} kinds={KINDS} sources={form.sources} onChange={form.bind} />
      </Section>
      <Button appearance="primary" disabledFocusable={!form.isReady || isRunning} onClick={() => start(run)}>
        Run
      </Button>
      {status}
      {last && <BacktestResults key={last.number} answer={last.result} isStale={isStale} />}
    </>
  );
}
