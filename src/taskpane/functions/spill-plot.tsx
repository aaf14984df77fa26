import { Field, Select } from "@fluentui/react-components";
import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo, useState } from "react";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { useLayout } from "../parts/layout";
import { axisValues } from "../parts/ticks";
import type { PlotColumn, PlotColumns } from "./plot-columns";

const MOST_DOTS = 60;
const MOST_LABELS = 6;
const ALL = -1;

function chartOf(across: PlotColumn, series: readonly PlotColumn[]): ChartOptions {
  const x = axisValues(across.label, across.cells);
  const labels = typeof x[0] === "string" ? [...new Set(x)] : undefined;
  const isOrdered = new Set(across.cells).size === x.length;
  const marks = series.flatMap(({ cells }, i) => {
    const channels = { x, y: cells.map((cell) => (typeof cell === "number" ? cell : NaN)) };
    const colour = SERIES_COLOURS[i];
    return [
      isOrdered ? line(x, { ...channels, stroke: colour, strokeWidth: 2, sort: labels ? undefined : x }) : null,
      !isOrdered || x.length <= MOST_DOTS ? dot(x, { ...channels, fill: colour, r: 2.5 }) : null,
    ];
  });
  const ticks = labels?.filter((_, i) => i % Math.ceil(labels.length / MOST_LABELS) === 0) ?? 4;
  return {
    height: 190,
    marginTop: 12,
    marginRight: 14,
    marginBottom: 38,
    marginLeft: 48,
    x: { label: across.label, labelAnchor: "center", labelArrow: false, ticks, inset: 6, domain: labels },
    y: { label: null, ticks: 4, grid: true, nice: true, tickFormat: tickText },
    marks,
  };
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });
const tickText = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(1) : compact.format(value);

/** A spilled table as lines, with a choice of what runs across and what up. */
export function SpillPlot({ columns: { across, up } }: { columns: PlotColumns }): ReactNode {
  const layout = useLayout();
  const [[acrossIndex, upIndex], setChoice] = useState([0, up.length - 1]);
  const x = across[acrossIndex] ?? across[0];
  const series = useMemo(
    () => (upIndex === ALL ? up.slice(0, SERIES_COLOURS.length) : [up[upIndex] ?? up[0]]),
    [up, upIndex],
  );
  const options = useMemo(() => chartOf(x, series), [x, series]);
  const choices = (columns: readonly PlotColumn[]): ReactNode =>
    columns.map(({ label }, i) => (
      <option key={i} value={i}>
        {label}
      </option>
    ));
  return (
    <div className={layout.tightStack}>
      <div className={layout.columns}>
        <Field label="Plot" size="small">
          <Select value={upIndex} onChange={(_, { value }) => setChoice([acrossIndex, Number(value)])}>
            {choices(up)}
            {up.length > 1 && (
              <option value={ALL}>
                {up.length > SERIES_COLOURS.length ? `The first ${SERIES_COLOURS.length}` : "All columns"}
              </option>
            )}
          </Select>
        </Field>
        <Field label="Against" size="small">
          <Select value={acrossIndex} onChange={(_, { value }) => setChoice([Number(value), upIndex])}>
            {choices(across)}
          </Select>
        </Field>
      </div>
      <Chart
        label={`${series.map(({ label }) => label).join(", ")} against ${x.label}`}
        options={options}
        legend={series.length > 1 ? series.map(({ label }, i) => [label, SERIES_COLOURS[i]]) : undefined}
      />
    </div>
  );
}
