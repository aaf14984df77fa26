import { Button, Caption1 } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import { optional } from "../../cells/arguments";
import type { Fields } from "../../cells/reader";
import type { History } from "../../worksheet/shared/history";
import { optionsOf } from "../functions/help";
import { type Sources, spillSetting } from "../inputs/call";
import { FormSections, only, savedForm, useForm, withArguments } from "../inputs/form";
import { describeHistory, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { useSteps } from "../inputs/use-steps";
import { WriteResult } from "../inputs/write-result";
import { Warning } from "../parts/action";
import { Choose, useChoice } from "../parts/choose";
import type { Fan } from "../parts/fan";
import { FanChart } from "../parts/fan-chart";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { cash } from "../risk/run";
import {
  ESG_FIT,
  type Forecast,
  FORECAST,
  forecastTables,
  modelFeatures,
  placed,
  PRICE,
  priceFans,
  project,
  regimeFigures,
  seriesFans,
} from "./run";

interface FansProps {
  readonly title: string;
  readonly kind: "Series" | "Instrument";
  readonly forecast: Forecast;
  readonly fansOf: (forecast: Forecast) => ReadonlyMap<string, Fan>;
}

/** One fan at a time, and the figures at its end. */
function Fans({ title, kind, forecast, fansOf }: FansProps): ReactNode {
  const layout = useLayout();
  const fans = useMemo(() => fansOf(forecast), [fansOf, forecast]);
  const choice = useChoice([...fans.keys()]);
  const name = choice.chosen;
  const fan = fans.get(name)!;
  const chart = useMemo(() => placed(forecast, fan, kind === "Series" ? name : undefined), [forecast, fan, kind, name]);
  const [today, end] = [fan.points[0], fan.points.at(-1)!];
  const outermost = [...new Set([0, fan.levels.length - 1])];
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>{title}</h2>
      <Choose label={kind} {...choice} />
      <FanChart name={name} {...chart} />
      <FigureTable
        label={`${title} at the horizon`}
        rows={[
          ["Today", cash(today.mean)],
          [`Mean after ${plural(end.x, "step")}`, cash(end.mean)],
          ...outermost.map((level) => [`${fan.levels[level]} quantile`, cash(end.quantiles[level])]),
        ]}
      />
    </div>
  );
}

function ForecastResults({ forecast, isStale }: { forecast: Forecast; isStale: boolean }): ReactNode {
  const layout = useLayout();
  const { model, regimes, prices } = forecast;
  const [status, notes, lags, size] = ["Status", "Notes", "Lags", "Observations"].map((label) =>
    spillSetting(model.table, label),
  );
  return (
    <>
      {status !== "stable" && <Warning>The model is {status}</Warning>}
      <Caption1 className={layout.quiet}>
        A vector autoregression with {[plural(Number(lags), "lag"), ...modelFeatures(model.table)].join(", ")}, on{" "}
        {plural(Number(size), "observation")}. Its scenarios are real-world. {notes !== "none" && `Notes: ${notes}.`}
      </Caption1>
      {regimes && <FigureTable label="Regimes" rows={regimeFigures(forecast)} />}
      <Fans title="Forecast" kind="Series" forecast={forecast} fansOf={seriesFans} />
      {prices && <Fans title="Value" kind="Instrument" forecast={forecast} fansOf={priceFans} />}
      <WriteResult results={forecastTables(forecast)} isStale={isStale} />
    </>
  );
}

const INPUTS = withArguments(ESG_FIT, {
  history: ESG_FIT.arguments.history,
  steps: FORECAST.arguments.steps,
  instruments: optional(PRICE.arguments.instruments),
  options: ESG_FIT.arguments.options,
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
    {
      ...optionsOf(ESG_FIT),
      ...optionsOf(FORECAST),
      ...(instruments && { ...optionsOf(PRICE), quantiles: optionsOf(FORECAST).quantiles }),
    },
    (name) => !HIDDEN.includes(name),
  );

/** As on the example's sheet. */
const EXAMPLE_CHOICES = { lags: "1", drift: "zero" };

const FORM = savedForm([INPUTS, FORECAST, PRICE], { steps: { typed: "12" } });
export const FORECASTS_SAVES = [FORM];

export function ForecastsScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(INPUTS, fieldsFor, FORM);
  const { last, isStale, isRunning, status, start } = useSteps<Forecast>(form);
  return (
    <div className={layout.stack}>
      <TryExample functionNames={[ESG_FIT.name, PRICE.name]} onBound={(bound) => form.fill(bound, EXAMPLE_CHOICES)}>
        Where a history may lead, and what trades would then be worth.
      </TryExample>
      <FormSections form={form} kinds={KINDS} />
      <Button appearance="primary" disabledFocusable={!form.isReady || isRunning} onClick={() => start(project)}>
        Forecast
      </Button>
      {status}
      {last && (
        <ResultSection run={last.number} isStale={isStale}>
          <ForecastResults forecast={last.result} isStale={isStale} />
        </ResultSection>
      )}
    </div>
  );
}
