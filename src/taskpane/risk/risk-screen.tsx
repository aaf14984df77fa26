import { Button, Caption1, Field, Select } from "@fluentui/react-components";
import { type ReactNode } from "react";
import { count } from "../../cells/wording";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import type { History } from "../../worksheet/shared/history";
import { functionNamed, optionsOf } from "../functions/help";
import { useHost } from "../host";
import { withOutput } from "../inputs/call";
import { FormSections, isComplete, only, savedForm, useForm } from "../inputs/form";
import { curveInput, describeHistory, plural, volsInput } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Steps, useSteps } from "../inputs/use-steps";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { Ticks } from "../parts/ticks";
import { savedChoice, savedTicks } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { Histogram, QuantilePlot } from "./charts";
import {
  cash,
  duration,
  figureOf,
  type MeasureChoice,
  measuredError,
  METHOD_LABELS,
  type RevaluationChoice,
  revalue,
  share,
} from "./run";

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

/** @param runs One for each method that has finished, on the same inputs. */
function RiskResults({ runs, isStale }: { runs: readonly RevaluationChoice[]; isStale: boolean }): ReactNode {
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
              {METHOD_LABELS[run.method]} has no QQ plot, as it approximated nothing here.
            </Caption1>
          ),
        )}
      <WriteResult results={runs.flatMap(tablesOf)} isStale={isStale} />
    </ResultSection>
  );
}

const SCENARIOS = [
  { title: "Monte Carlo", description: functionNamed("RISK.MONTECARLO")! },
  { title: "Historical", description: functionNamed("RISK.HISTORICAL")! },
];

const KINDS: InputKinds = {
  curve: curveInput(),
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  vols: volsInput("Volatilities"),
  params: { label: "Model" },
  history: { label: "History of rates", describe: (_, { value }) => describeHistory(value as History) },
  volHistory: { label: "History of volatilities" },
};

/** Where the example sheet's differ from the defaults. */
const EXAMPLE_OPTIONS = { volOfVol: "40%" };
const ALL_METHODS = Object.keys(METHOD_LABELS) as MeasureChoice[];

const FORM = savedForm(SCENARIOS.map(({ description }) => description));
const SCENARIO = savedChoice(
  "scenarios",
  SCENARIOS.map(({ title }) => title),
);
const METHODS = savedTicks("methods", ALL_METHODS, ["chebyshev", "full"]);
export const RISK_SAVES = [FORM, SCENARIO, METHODS];

export function RiskScreen(): ReactNode {
  const [{ engine }, layout] = [useHost(), useLayout()];
  const [title, setScenarios] = useSaved(SCENARIO);
  const { description } = SCENARIOS.find((kind) => kind.title === title)!;
  // Both kinds of scenarios share the form, and each takes the part that it has.
  const form = useForm(
    description,
    () => only(optionsOf(description), (name) => name !== "method" && name !== "output"),
    FORM,
  );
  const { call, sources } = form;
  const [methods, setMethods] = useSaved(METHODS);
  const { last, isStale, isRunning, status, start } = useSteps<readonly RevaluationChoice[]>(form);

  /** Each method is shown as it finishes, so a slow one can be cancelled at no loss. */
  async function run({ readings, begin, show }: Steps<readonly RevaluationChoice[]>): Promise<void> {
    let done: RevaluationChoice[] = [];
    for (const method of methods) {
      const controls = begin(`${METHOD_LABELS[method]} revaluation`);
      done = [...done, await revalue(engine, { ...call, readings }, method, controls)];
      show(done);
    }
  }

  // A book with no options needs no volatilities.
  const isReady = isComplete(description, { ...sources, vols: { typed: "" } }) && methods.length > 0;
  return (
    <div className={layout.stack}>
      <TryExample
        functionNames={SCENARIOS.map((kind) => kind.description.name)}
        onBound={(bound) => form.fill(bound, EXAMPLE_OPTIONS)}
      >
        A book's value at risk and expected shortfall.
      </TryExample>
      <Field label={{ children: "Scenarios", weight: "semibold" }}>
        <Select value={title} onChange={({ target }) => setScenarios(target.value)}>
          {SCENARIOS.map((kind) => (
            <option key={kind.title}>{kind.title}</option>
          ))}
        </Select>
      </Field>
      <FormSections form={form} kinds={KINDS} />
      <Ticks
        label="Revalue by"
        names={ALL_METHODS}
        titleOf={(method) => METHOD_LABELS[method]}
        chosen={methods}
        onChange={setMethods}
      />
      <Button appearance="primary" disabledFocusable={!isReady || isRunning} onClick={() => start(run)}>
        Run
      </Button>
      {status}
      {last && <RiskResults key={last.number} runs={last.result} isStale={isStale} />}
    </div>
  );
}
