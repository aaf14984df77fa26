import { Caption1 } from "@fluentui/react-components";
import { line, ruleY } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { columnOf } from "../calibrate/fit-points";
import { bodyOf } from "../inputs/spill-parts";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { Choose, useChoice } from "../parts/choose";
import { overTime } from "../parts/fan-chart";
import { useLayout } from "../parts/layout";
import { BASES, type Exposures } from "./run";

const FIGURES = ["EE", "PFE", "ENE", "Effective EE", "Discounted EE", "Expected value"];

/** The colours tell the bases apart, or with only one, the models. */
function legendOf({ models, bases }: Exposures): [name: string, colour: string][] {
  if (bases.length === 1) return models.map((model, i) => [model, SERIES_COLOURS[i]]);
  return bases.map((basis) => [basis, SERIES_COLOURS[BASES.length - 1 - BASES.indexOf(basis)]]);
}

/** One figure over time, with a line for each case. The second model is dotted. */
export function ProfileChart({ exposures }: { exposures: Exposures }): ReactNode {
  const layout = useLayout();
  const figure = useChoice(FIGURES);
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
