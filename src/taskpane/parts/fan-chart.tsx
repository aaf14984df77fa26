import { tokens } from "@fluentui/react-components";
import { areaY, line, ruleX, type ScaleOptions } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { Chart, type ChartOptions, SERIES_COLOURS } from "./chart";
import type { Fan, FanPoint } from "./fan";

const [FAN_COLOUR, MEAN_COLOUR] = SERIES_COLOURS;
const HISTORY_COLOUR = tokens.colorNeutralForeground1;
/** The opacity of the innermost band, where all of them overlap. */
const DEEPEST = 0.5;

/** 1.5M or 0.0325, with digits enough to tell close ticks apart. */
export function tickText(value: number): string {
  const notation = Math.abs(value) >= 10_000 ? "compact" : "standard";
  return (value || 0).toLocaleString("en-US", { notation, maximumSignificantDigits: 6 }).replace("-", "−");
}

/** A chart of values over time. */
export function overTime(x: ScaleOptions, y: ScaleOptions): ChartOptions {
  return {
    height: 190,
    marginTop: 24,
    marginRight: 14,
    marginBottom: 34,
    marginLeft: 50,
    x: { labelAnchor: "center", labelArrow: false, ticks: 4, ...x },
    y: { labelArrow: false, ticks: 4, tickSize: 0, grid: true, nice: true, tickFormat: tickText, ...y },
  };
}

interface FanChartProps {
  /** What is shown. It stands above the axis. */
  readonly name: string;
  readonly fan: Fan;
  /** What came before the fan's first point. */
  readonly history?: readonly (readonly [x: number, value: number])[];
  /** The label of the time axis. Without one, x is a date in milliseconds. */
  readonly along?: string;
  /** For fans that share a scale. */
  readonly extent?: readonly [number, number];
}

/** Bands between the quantiles, paired from the outside in, with the mean as a line. */
export function FanChart({ name, fan, history, along, extent }: FanChartProps): ReactNode {
  const chart = useMemo(() => {
    const { levels, points } = fan;
    const bands = levels.slice(0, levels.length >> 1).map((_, low) => [low, levels.length - 1 - low]);
    const middle = levels.length % 2 === 1 ? [levels.length >> 1] : [];
    const opacityUnder = (layers: number): number => 1 - (1 - DEEPEST) ** (layers / bands.length);
    const tint = (layers: number): string =>
      `color-mix(in srgb, ${FAN_COLOUR} ${100 * opacityUnder(layers)}%, transparent)`;
    const at = (level: number) => (point: FanPoint) => point.quantiles[level];
    const options: ChartOptions = {
      ...overTime(along ? { label: along } : { label: null, type: "utc" }, { label: name, domain: extent }),
      marks: [
        ...bands.map(([low, high]) =>
          areaY(points, { x: "x", y1: at(low), y2: at(high), fill: FAN_COLOUR, fillOpacity: opacityUnder(1) }),
        ),
        ...middle.map((level) => line(points, { x: "x", y: at(level), stroke: FAN_COLOUR, strokeWidth: 1.5 })),
        line(points, { x: "x", y: "mean", stroke: MEAN_COLOUR, strokeWidth: 1.5, strokeDasharray: "4 3" }),
        history && ruleX([points[0].x], { strokeOpacity: 0.3 }),
        history && line(history, { stroke: HISTORY_COLOUR, strokeWidth: 1.25 }),
      ],
    };
    const legend: (readonly [string, string])[] = [
      ["Mean", MEAN_COLOUR],
      ...middle.map((level) => [levels[level] === "50%" ? "Median" : levels[level], FAN_COLOUR] as const),
      ...bands.map(([low, high]) => [`${levels[low].slice(0, -1)}–${levels[high]}`, tint(low + 1)] as const).reverse(),
    ];
    return { options, legend };
  }, [name, fan, history, along, extent]);
  return <Chart label={`Fan of ${name}`} {...chart} />;
}
