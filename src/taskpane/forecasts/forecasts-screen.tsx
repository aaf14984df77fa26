import { Button } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { optional } from "../../cells/arguments";
import type { Fields } from "../../cells/fields";
import type { History } from "../../worksheet/shared/history";
import { optionsOf } from "../functions/help";
import type { Sources } from "../inputs/call";
import { FormSections, only, useForm, withArguments } from "../inputs/form";
import { describeHistory, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { useSteps } from "../inputs/use-steps";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/result-section";
import { Results } from "./results";
import { FIT, type Forecast, FORECAST, PRICE, project } from "./run";

const INPUTS = withArguments(FIT, {
  history: FIT.arguments.history,
  steps: FORECAST.arguments.steps,
  instruments: optional(PRICE.arguments.instruments),
  options: FIT.arguments.options,
});

const KINDS: InputKinds = {
  history: { label: "History", describe: (_, { value }) => describeHistory(value as History) },
  steps: {
    label: "Horizon",
    describe: ([[cell]], { value }) => (typeof value === "number" ? `${plural(value, "step")} ahead` : `To ${cell}`),
  },
  instruments: {
    label: "Instruments",
    describe: (_, { value }) => plural((value as { size: number }).size, "instrument"),
  },
};

const HIDDEN = ["output", "confidence"];
const fieldsFor = ({ instruments }: Sources): Fields =>
  only(
    { ...optionsOf(FIT), ...(instruments && optionsOf(PRICE)), ...optionsOf(FORECAST) },
    (name) => !HIDDEN.includes(name),
  );

/** As on the example's sheet. */
const EXAMPLE_CHOICES = { lags: "1", drift: "zero" };

export function ForecastsScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(INPUTS, fieldsFor, { steps: { typed: "12" } });
  const { last, isStale, isRunning, status, start } = useSteps<Forecast>(form);
  return (
    <div className={layout.stack}>
      <TryExample functionNames={[FIT.name, PRICE.name]} onBound={(bound) => form.fill(bound, EXAMPLE_CHOICES)}>
        Where a history may lead, and what trades would then be worth.
      </TryExample>
      <FormSections form={form} kinds={KINDS} />
      <Button appearance="primary" disabledFocusable={!form.isReady || isRunning} onClick={() => start(project)}>
        Forecast
      </Button>
      {status}
      {last && (
        <ResultSection run={last.number} isStale={isStale}>
          <Results forecast={last.result} run={last.number} isStale={isStale} />
        </ResultSection>
      )}
    </div>
  );
}
