import { Button, Caption1 } from "@fluentui/react-components";
import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import type { Fields } from "../../cells/reader";
import { columnOf } from "../calibrate/fit-points";
import { optionsOf } from "../functions/help";
import { bodyOf, spillSetting } from "../inputs/call";
import { callOn, FormSections, only, OptionsSection, savedForm, useForm } from "../inputs/form";
import { plural } from "../inputs/kinds";
import { curvesInput } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Answer, useSteps } from "../inputs/use-steps";
import { WriteResult } from "../inputs/write-result";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { overTime } from "../parts/fan-chart";
import { FigureTable } from "../parts/figure-table";
import { groupsOf } from "../../cells/wording";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { savedOptions } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { runSurfaceFit, SELECT, type Surface, VOL_FIT } from "./run";
import { SurfaceView } from "./surface-view";

interface Subset {
  readonly terms: string;
  readonly size: number;
  readonly test: number;
  readonly train: number;
  readonly fronts: number;
}

const [TEST_COLOUR, TRAIN_COLOUR] = SERIES_COLOURS;
const LEGEND = [
  ["Held out", TEST_COLOUR],
  ["In the fit", TRAIN_COLOUR],
] as const;

function subsetsOf(table: Spill): Subset[] {
  const body = bodyOf(table, "Terms");
  const [size, test, train, fronts] = ["Size", "Test RMSE", "Train RMSE", "Fronts"].map((label) =>
    columnOf(body, label).map(Number),
  );
  return body
    .slice(1)
    .map(([terms], i) => ({ terms: String(terms), size: size[i], test: test[i], train: train[i], fronts: fronts[i] }));
}

/** Of each size, the subset with the least error on the quotes held out. The smallest comes first. */
function bestOfEachSize(subsets: readonly Subset[]): Subset[] {
  return [...groupsOf(subsets, ({ size }) => size).values()]
    .map((group) => group.reduce((best, next) => (next.test < best.test ? next : best)))
    .sort((a, b) => a.size - b.size);
}

const score = (value: number): string => value.toPrecision(3);

function chartOf(subsets: readonly Subset[], best: readonly Subset[], errors: string): ChartOptions {
  const title = ({ terms, test }: Subset): string => `${terms}: ${score(test)}`;
  const scores = subsets.flatMap(({ test, train }) => [test, train]);
  const [least, most] = [Math.min(...scores), Math.max(...scores)];
  // An exact fit would stretch a logarithmic scale over sixteen decades.
  const isLog = most > 10 * least && most < 1e6 * least;
  return {
    ...overTime(
      { label: "Terms", ticks: best.map(({ size }) => size), tickFormat: "d", inset: 10 },
      {
        label: `RMSE of ${errors}`,
        inset: 6,
        ...(isLog ? { type: "log", nice: false, ticks: ticksIn(least, most) } : { zero: true }),
      },
    ),
    marks: [
      line(best, { x: "size", y: "train", stroke: TRAIN_COLOUR, strokeDasharray: "4 3" }),
      dot(subsets, { x: "size", y: "test", stroke: TEST_COLOUR, strokeWidth: 1, r: 2.5, title }),
      line(best, { x: "size", y: "test", stroke: TEST_COLOUR, strokeWidth: 2 }),
      dot(best, { x: "size", y: "test", fill: TEST_COLOUR, r: 3.5, title }),
    ],
  };
}

/** Powers of ten, and three times them. */
function ticksIn(least: number, most: number): number[] {
  const [from, to] = [least, most].map((value) => Math.floor(Math.log10(value)));
  return Array.from({ length: to - from + 1 }, (_, i) => [1, 3].map((times) => times * 10 ** (from + i)))
    .flat()
    .filter((tick) => tick >= least && tick <= most);
}

/** What VOL.SELECT found: error against size, and the best subset of each size, ready to fit. */
function Front({ table, onFit }: { table: Spill; onFit: (terms: string) => void }): ReactNode {
  const layout = useLayout();
  const text = (label: string): string => String(spillSetting(table, label));
  const { subsets, best, options } = useMemo(() => {
    const all = subsetsOf(table);
    const leaders = bestOfEachSize(all);
    return { subsets: all, best: leaders, options: chartOf(all, leaders, String(spillSetting(table, "Errors"))) };
  }, [table]);
  return (
    <>
      <div className={layout.tightStack}>
        <h2 className={layout.heading}>Selection front</h2>
        <Caption1 className={layout.quiet}>
          {subsets.length} of {plural(Number(text("Subsets")), "subset")} are on a front. Prefer a small one that is on
          many. {text("Notes") !== "none" && text("Notes")}
        </Caption1>
        <Chart label="Error against the number of terms" options={options} legend={LEGEND} />
      </div>
      <FigureTable
        label="The best terms of each size"
        header={["Best of each size", "Held out", "Fronts", ""]}
        rows={best.map(({ terms, test, fronts }) => [
          terms,
          score(test),
          `${fronts}/${text("Draws")}`,
          <Button
            key="fit"
            size="small"
            style={{ minWidth: 0 }}
            aria-label={`Fit ${terms}`}
            onClick={() => onFit(terms)}
          >
            Fit
          </Button>,
        ])}
      />
    </>
  );
}

const KINDS: InputKinds = {
  curve: curvesInput(),
  vols: { label: "Volatilities" },
  carry: { label: "Carry" },
  spot: { label: "Spot" },
};

const FIT_FIELDS = only(optionsOf(VOL_FIT), (name) => name !== "output" && name !== "date");
const fieldsFor = (): Fields => FIT_FIELDS;
/** To the search, `terms` are the candidates, so it has its own. It shares the other options that both have. */
const SEARCH_FIELDS = only(optionsOf(SELECT), (name) => name === "terms" || !(name in FIT_FIELDS));
const isShared = (name: string): boolean => name in optionsOf(SELECT) && !(name in SEARCH_FIELDS);

/** As on the example's sheet. */
const EXAMPLE_CHOICES = { terms: "1, M, T, MT, M2, T2" };

const FORM = savedForm([VOL_FIT]);
const SEARCH = savedOptions("search", SEARCH_FIELDS);
export const SURFACES_SAVES = [FORM, SEARCH];

export function SurfacesScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(VOL_FIT, fieldsFor, FORM);
  const [searchChoices, setSearchChoices] = useSaved(SEARCH);
  const fit = useSteps<Surface>(form);
  const search = useSteps<Answer>({ ...form, choices: { ...only(form.choices, isShared), ...searchChoices } });

  function fitTerms(terms: string): void {
    const choices = { ...only(form.choices, (name) => name !== "preset"), terms };
    form.choose(choices);
    fit.start(runSurfaceFit, choices);
  }
  const chooseTerms = (): void =>
    search.start(async ({ readings, choices, ask, show }) =>
      show(await ask("Searching", callOn(SELECT, readings, choices), 1)),
    );

  return (
    <div className={layout.stack}>
      <TryExample functionNames={[VOL_FIT.name, SELECT.name]} onBound={(bound) => form.fill(bound, EXAMPLE_CHOICES)}>
        A surface fitted to volatilities, and the terms that suit them.
      </TryExample>
      <FormSections form={form} kinds={KINDS}>
        <OptionsSection
          title="Search options"
          fields={SEARCH_FIELDS}
          values={searchChoices}
          onChange={setSearchChoices}
        />
      </FormSections>
      <div className={layout.columns}>
        <Button
          appearance="primary"
          disabledFocusable={!form.isReady || fit.isRunning}
          onClick={() => fit.start(runSurfaceFit)}
        >
          Fit
        </Button>
        <Button disabledFocusable={!form.isReady || search.isRunning} onClick={chooseTerms}>
          Choose terms
        </Button>
      </div>
      {search.status}
      {fit.status}
      {search.last && (
        <ResultSection label="Search" run={search.last.number} isStale={search.isStale}>
          <Front table={search.last.result.table} onFit={fitTerms} />
          <WriteResult results={[{ title: "Front", ...search.last.result }]} isStale={search.isStale} />
        </ResultSection>
      )}
      {fit.last && (
        <ResultSection run={fit.last.number} isStale={fit.isStale}>
          <h2 className={layout.heading}>Surface</h2>
          <SurfaceView surface={fit.last.result} isStale={fit.isStale} />
        </ResultSection>
      )}
    </div>
  );
}
