import { Button, Caption1 } from "@fluentui/react-components";
import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { columnOf } from "../calibrate/fit-points";
import { plural } from "../inputs/kinds";
import { bodyOf, settingOf } from "../inputs/spill-parts";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { overTime } from "../parts/fan-chart";
import { FigureTable } from "../parts/figure-table";
import { groupsOf } from "../parts/groups";
import { useLayout } from "../parts/layout";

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
export function Front({ table, onFit }: { table: Spill; onFit: (terms: string) => void }): ReactNode {
  const layout = useLayout();
  const text = (label: string): string => String(settingOf(table, label));
  const { subsets, best, options } = useMemo(() => {
    const all = subsetsOf(table);
    const leaders = bestOfEachSize(all);
    return { subsets: all, best: leaders, options: chartOf(all, leaders, String(settingOf(table, "Errors"))) };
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
