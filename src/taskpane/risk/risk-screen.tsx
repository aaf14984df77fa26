import { Button, Checkbox, Field, Select } from "@fluentui/react-components";
import { type ReactNode } from "react";
import type { CurveSource } from "../../worksheet/curves/readers/curve";
import { historyBeside } from "../../worksheet/risk/readers/risk-scenarios";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import type { WorksheetFunction } from "../../worksheet/define";
import { functionNamed, optionsOf } from "../functions/help";
import { useHost } from "../host";
import { withOutput } from "../inputs/call";
import { FormSections, isComplete, only, savedForm, useForm } from "../inputs/form";
import { curveInput, describeCells, describeHistory, plural, volsInput } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Steps, useSteps } from "../inputs/use-steps";
import { useLayout } from "../parts/layout";
import { Ticks } from "../parts/ticks";
import { type Saved, savedChoice, savedFlag, savedTicks, type ScreenState, valueIn } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { BACKTEST, Backtest } from "./backtest";
import { type RiskFindings, RiskResults } from "./results";
import { type MeasureChoice, METHOD_LABELS, type RevaluationChoice, revalue } from "./run";

const SCENARIOS = [
  { title: "Monte Carlo", description: functionNamed("RISK.MONTECARLO")! },
  { title: "Historical", description: functionNamed("RISK.HISTORICAL")! },
];

const KINDS: InputKinds = {
  curve: curveInput(),
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  vols: volsInput("Volatilities"),
  params: { label: "Model" },
  history: {
    label: "History of rates or quotes",
    describe: (grid, { others: { curve } }) =>
      curve
        ? describeHistory(historyBeside(grid, curve as CurveSource))
        : `${describeCells(grid)}, to be read once there is a curve`,
  },
  volHistory: { label: "History of volatilities" },
};

/** Where the example sheet's differ from the defaults. */
const EXAMPLE_OPTIONS = { volOfVol: "40%" };
const ALL_METHODS = Object.keys(METHOD_LABELS) as MeasureChoice[];

const TITLES = [...SCENARIOS.map(({ title }) => title), "Past days (back-test)"];
const SCENARIO = savedChoice("scenarios", TITLES);

const isBacktest = (state: ScreenState): boolean => valueIn(state, SCENARIO) === TITLES.at(-1);
const unlessBacktest = <T,>(saved: Saved<T>): Saved<T> => ({ ...saved, counts: (state) => !isBacktest(state) });
const FORM = unlessBacktest(savedForm(SCENARIOS.map(({ description }) => description)));
const METHODS = unlessBacktest(savedTicks("methods", ALL_METHODS, ["chebyshev", "full"]));
const BY_KIND = unlessBacktest(savedFlag("byKind"));
const BACKTEST_FORM = { ...savedForm([BACKTEST]), key: "backtest", counts: isBacktest };
export const RISK_SAVES = [FORM, SCENARIO, METHODS, BY_KIND, BACKTEST_FORM];

export function RiskScreen(): ReactNode {
  const layout = useLayout();
  const [title, setScenarios] = useSaved(SCENARIO);
  const description = SCENARIOS.find((kind) => kind.title === title)?.description;
  return (
    <div className={layout.stack}>
      <Field label={{ children: "Scenarios", weight: "semibold" }}>
        <Select value={title} onChange={({ target }) => setScenarios(target.value)}>
          {TITLES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      </Field>
      {description ? <ValueAtRisk description={description} /> : <Backtest saved={BACKTEST_FORM} />}
    </div>
  );
}

function ValueAtRisk({ description }: { description: WorksheetFunction }): ReactNode {
  const { engine } = useHost();
  // Both kinds of scenarios share the form, and each takes the part that it has.
  const form = useForm(
    description,
    () => only(optionsOf(description), (name) => name !== "method" && name !== "output"),
    FORM,
  );
  const { call, sources } = form;
  const [methods, setMethods] = useSaved(METHODS);
  const [isByKind, setByKind] = useSaved(BY_KIND);
  const { last, isStale, isRunning, status, start } = useSteps<RiskFindings>(form);

  /** Each method is shown as it finishes, so a slow one can be cancelled at no loss. */
  async function run({ readings, ask, begin, show }: Steps<RiskFindings>): Promise<void> {
    let done: RevaluationChoice[] = [];
    for (const method of methods) {
      const controls = begin(`${METHOD_LABELS[method]} revaluation`);
      done = [...done, await revalue(engine, { ...call, readings }, method, controls)];
      show({ runs: done });
    }
    if (!isByKind) return;
    const exact = done.find(({ method }) => method === "full") ?? done[0];
    show({ runs: done, kinds: await ask("By kind of factor", withOutput(exact.call, "kinds"), 1) });
  }

  // A book with no options needs no volatilities.
  const isReady = isComplete(description, { ...sources, vols: { typed: "" } }) && methods.length > 0;
  return (
    <>
      <TryExample
        functionNames={SCENARIOS.map((kind) => kind.description.name)}
        onBound={(bound) => form.fill(bound, EXAMPLE_OPTIONS)}
      >
        A book's value at risk and expected shortfall.
      </TryExample>
      <FormSections form={form} kinds={KINDS} />
      <Ticks
        label="Revalue by"
        names={ALL_METHODS}
        titleOf={(method) => METHOD_LABELS[method]}
        chosen={methods}
        onChange={setMethods}
      />
      <Checkbox
        label={{ children: "Also by kind of factor", style: { paddingInline: 0 } }}
        style={{ margin: -8 }}
        checked={isByKind}
        onChange={() => setByKind(!isByKind)}
      />
      <Button appearance="primary" disabledFocusable={!isReady || isRunning} onClick={() => start(run)}>
        Run
      </Button>
      {status}
      {last && <RiskResults key={last.number} {...last.result} isStale={isStale} />}
    </>
  );
}
