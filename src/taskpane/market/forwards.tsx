import { Caption1 } from "@fluentui/react-components";
import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { figure, isoDate } from "../../cells/wording";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { Choose, useChoice } from "../parts/choose";
import { overTime } from "../parts/fan-chart";
import { useLayout } from "../parts/layout";
import type { CheckedRow } from "./rows";
import type { IndexForwards } from "./run";

const ALL = "All";
const YEAR_TICKS = [0, 0.25, 1, 2, 5, 10, 20, 30, 50];
const OFF_THE_CURVE = ["swaption", "cap", "fixing"];

interface ForwardsProps {
  readonly forwards: readonly IndexForwards[];
  readonly rows: readonly CheckedRow[];
  readonly valuationDate: number;
}

/** The axis is the square root of time, since half of a market's quotes are in its first two years. */
export function Forwards({ forwards, rows, valuationDate }: ForwardsProps): ReactNode {
  const layout = useLayout();
  const index = useChoice([...(forwards.length > 1 ? [ALL] : []), ...forwards.map((curve) => curve.index)]);
  const chart = useMemo(() => {
    const drawn = forwards
      .map((curve, i) => ({ ...curve, colour: SERIES_COLOURS[i % SERIES_COLOURS.length] }))
      .filter((curve) => [ALL, curve.index].includes(index.chosen));
    const years = (day: number): number => (day - valuationDate) / 365;
    const last = Math.max(...drawn.map(({ points }) => years(points[points.length - 1][0])));
    const options: ChartOptions = {
      ...overTime(
        {
          label: "Years",
          type: "sqrt",
          ticks: YEAR_TICKS.filter((tick) => tick === 0 || (tick <= last && tick > last / 60)),
          tickFormat: figure,
        },
        { label: "One-day forward (%)" },
      ),
      height: 220,
      marks: drawn.flatMap(({ index: name, points, colour }) => {
        // A quote sets the forward up to its pillar, so its dot is on the day before.
        const pillars = rows.flatMap(({ end, label, ...row }) => {
          const isOwn = row.name === name && end !== undefined && !OFF_THE_CURVE.includes(row.type);
          const point = isOwn ? points.findLast(([day]) => day < end) : undefined;
          return point
            ? [{ x: years(point[0]), y: 100 * point[1], title: `${name} ${label}, to ${isoDate(end!)}` }]
            : [];
        });
        return [
          line(
            points.map(([day, rate]) => [years(day), 100 * rate]),
            { stroke: colour, strokeWidth: 1.5 },
          ),
          dot(pillars, { x: "x", y: "y", title: "title", fill: colour, r: 2.5 }),
        ];
      }),
    };
    return { options, legend: drawn.map(({ index: name, colour }) => [name, colour] as const) };
  }, [forwards, rows, valuationDate, index.chosen]);
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>Forward curves</h2>
      <Choose label="Index" {...index} />
      <Chart label={`Forward rates of ${chart.legend.map(([name]) => name).join(", ")}`} {...chart} />
      <Caption1 className={layout.quiet}>
        A bad quote shows as a spike, and an opposite one after it. Point at a dot for its quote.
      </Caption1>
    </div>
  );
}
