import { Caption1, makeStyles, tokens } from "@fluentui/react-components";
import { line, ruleY } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { count } from "../../cells/wording";
import { columnOf } from "../calibrate/fit-points";
import { bodyOf, spillSetting } from "../inputs/call";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { Warning } from "../parts/action";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { Choose, useChoice } from "../parts/choose";
import { extentOf, fanOf } from "../parts/fan";
import { FanChart, overTime } from "../parts/fan-chart";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { cash } from "../risk/run";
import { BASES, type Case, type ExposureRun } from "./run";

const PROFILES = ["EE", "PFE", "ENE", "Effective EE", "Discounted EE", "Expected value"];

/** The colours tell the bases apart, or with only one, the models. */
function legendOf({ models, bases }: ExposureRun): [name: string, colour: string][] {
  if (bases.length === 1) return models.map((model, i) => [model, SERIES_COLOURS[i]]);
  return bases.map((basis) => [basis, SERIES_COLOURS[BASES.length - 1 - BASES.indexOf(basis)]]);
}

/** One figure over time, with a line for each case. The second model is dotted. */
function ProfileChart({ exposures }: { exposures: ExposureRun }): ReactNode {
  const layout = useLayout();
  const figure = useChoice(PROFILES);
  const { models, bases, cases } = exposures;
  const options = useMemo(
    (): ChartOptions => ({
      ...overTime({ label: "Years" }, { label: figure.chosen }),
      marks: [
        ruleY([0], { strokeOpacity: 0.4 }),
        ...cases.map(({ model, basis, profile }) => {
          const body = bodyOf(profile.table, "Time");
          return line(body.slice(1), {
            x: columnOf(body, "Time"),
            y: columnOf(body, figure.chosen),
            stroke: legendOf(exposures).find(([name]) => name === basis || name === model)?.[1],
            strokeWidth: 1.5,
            strokeDasharray: model === models[0] ? undefined : "2 4",
            title: () => `${model}, ${basis.toLowerCase()}`,
          });
        }),
      ],
    }),
    [exposures, models, cases, figure.chosen],
  );
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>Profile</h2>
      <Choose label="Figure" {...figure} />
      <Chart label={`Profile of ${figure.chosen}`} options={options} legend={legendOf(exposures)} />
      {models.length > 1 && bases.length > 1 && (
        <Caption1 align="center" className={layout.quiet}>
          {models[0]} is solid, and {models[1]} dotted.
        </Caption1>
      )}
    </div>
  );
}

const MOST_COUNTERPARTIES = 12;
const PENDING = "–";

const useStyles = makeStyles({
  /** Side by side where there is room. */
  pair: {
    display: "grid",
    gridTemplateColumns: "repeat(auto-fit, minmax(260px, 1fr))",
    gap: `${tokens.spacingVerticalM} ${tokens.spacingHorizontalL}`,
  },
});

const FIGURES = [
  ["Peak PFE", "profile", "Peak PFE"],
  ["EEPE", "profile", "EEPE"],
  ["EAD", "profile", "EAD"],
  ["CVA", "cva", "Total"],
  ["Std error", "cva", "Total std error"],
  ["FCA", "cva", "Total FCA"],
  ["FBA", "cva", "Total FBA"],
] as const;

function Figures({ model, exposures: { bases, cases } }: { model: string; exposures: ExposureRun }): ReactNode {
  const layout = useLayout();
  const columns = bases.map((basis) => cases.find((one) => one.model === model && one.basis === basis));
  const inWholeUnits = Number(spillSetting(cases[0].profile.table, "Peak PFE")) >= 10_000;
  const amount = (value: number): string => cash(inWholeUnits ? Math.round(value) : value);
  const rows = FIGURES.filter(
    ([, from, setting]) => spillSetting(cases[0][from]?.table ?? [], setting) !== undefined,
  ).map(([label, from, setting]) => [
    label,
    ...columns.map((one) => (one?.[from] ? amount(Number(spillSetting(one[from].table, setting))) : PENDING)),
  ]);
  return (
    <div>
      <h2 className={layout.heading}>{model}</h2>
      <FigureTable label={`Figures under ${model}`} header={["", ...bases]} rows={rows} />
    </div>
  );
}

function Counterparties({ cases }: { cases: readonly Case[] }): ReactNode {
  const layout = useLayout();
  const bodies = cases.flatMap(({ cva }) => (cva ? [bodyOf(cva.table, "Counterparty").slice(1)] : []));
  if (bodies.length === 0) return null;
  const [first] = bodies;
  const largest = [...first.keys()].sort((a, b) => Number(first[b][1]) - Number(first[a][1]));
  return (
    <div>
      <FigureTable
        label="CVA by counterparty"
        header={["CVA", ...cases.map(({ model }) => model)]}
        rows={largest
          .slice(0, MOST_COUNTERPARTIES)
          .map((r) => [first[r][0], ...bodies.map((body) => cash(Number(body[r][1])))])}
      />
      {first.length > MOST_COUNTERPARTIES && (
        <Caption1 className={layout.quiet}>
          The largest {MOST_COUNTERPARTIES} of {count(first.length)}.
        </Caption1>
      )}
    </div>
  );
}

/** The fans of one basis, on one scale. */
function Fans({ exposures: { bases, cases } }: { exposures: ExposureRun }): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const basis = useChoice(
    bases.filter((name) => cases.some((one) => one.basis === name)),
    cases[0].basis,
  );
  const { shown, fans, extent } = useMemo(() => {
    const onBasis = cases.filter((one) => one.basis === basis.chosen);
    const all = onBasis.map(({ fan }) => fanOf(fan.table, "Time"));
    return { shown: onBasis, fans: all, extent: extentOf(all) };
  }, [cases, basis.chosen]);
  return (
    <>
      <div className={layout.tightStack}>
        <h2 className={layout.heading}>Quantiles of exposure</h2>
        <Choose label="Basis" {...basis} />
        <div className={styles.pair}>
          {shown.map(({ model }, i) => (
            <FanChart
              key={model}
              name={`${model}, ${basis.chosen.toLowerCase()}`}
              fan={fans[i]}
              along="Years"
              extent={extent}
            />
          ))}
        </div>
      </div>
      <Counterparties cases={shown} />
    </>
  );
}

function tablesOf({ model, basis, profile, fan, cva }: Case, hasTwoModels: boolean): CallResult[] {
  const suffix = `${basis.toLowerCase()}${hasTwoModels ? `, ${model}` : ""}`;
  return [
    { title: `Profile, ${suffix}`, ...profile },
    { title: `Quantiles, ${suffix}`, ...fan },
    ...(cva ? [{ title: `CVA, ${suffix}`, ...cva }] : []),
  ];
}

interface ResultsProps {
  readonly exposures: ExposureRun;
  readonly isStale: boolean;
  readonly isRunning: boolean;
}

export function ExposureResults({ exposures, isStale, isRunning }: ResultsProps): ReactNode {
  const { models, bases, cases, creditProblem } = exposures;
  const [layout, styles] = [useLayout(), useStyles()];
  const notes = spillSetting(cases[0].profile.table, "Valued by regression");
  const planned = models.length * bases.length;
  return (
    <>
      {!isRunning && cases.length < planned && (
        <Warning>
          The run stopped after {cases.length} of its {planned} cases.
        </Warning>
      )}
      {creditProblem && <Warning>There is no CVA. Credit: {creditProblem}</Warning>}
      <div className={styles.pair}>
        {models.map((model) => (
          <Figures key={model} model={model} exposures={exposures} />
        ))}
      </div>
      {notes !== undefined && (
        <Caption1 className={layout.quiet}>
          Valued by regression: {notes}. The standard error leaves out the error of that fit.
        </Caption1>
      )}
      <ProfileChart exposures={exposures} />
      <Fans exposures={exposures} />
      <WriteResult results={cases.flatMap((one) => tablesOf(one, models.length > 1))} isStale={isStale} />
    </>
  );
}
