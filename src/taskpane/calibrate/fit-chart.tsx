import { Field, Select, tokens } from "@fluentui/react-components";
import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo, useState } from "react";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { useLayout } from "../parts/layout";
import type { FitView, QuoteKind } from "./calibrator";
import { type FitPoint, labelsInOrder } from "./fit-points";

const [MODEL_COLOUR, MARKET_COLOUR] = SERIES_COLOURS;
const PREVIOUS_COLOUR = tokens.colorNeutralForeground3;
const SCALES = { "%": 100, bp: 1e4 };
/** Quotes of this size read better in percent. */
const LARGE = 0.05;
/** The share of the axis that a character of a label takes, in a narrow pane. */
const CHARACTER_WIDTH = 1 / 32;

interface FitChartProps {
  readonly points: readonly FitPoint[];
  /** Of the run before. */
  readonly previous: readonly FitPoint[];
  /** The model between the quotes too. Without it, straight lines join its values at the quotes. */
  readonly curve?: readonly FitPoint[];
  readonly quoted: string;
  readonly unit: FitView["unit"];
  /** For a line whose quotes are of another kind. */
  readonly quotingOf?: (line: string) => QuoteKind | undefined;
}

/** The quotes whose labels have room on the axis. */
function ticksOf(points: readonly FitPoint[]): FitPoint[] {
  const span = Number(points[points.length - 1].position) - Number(points[0].position);
  const ticks = [points[0]];
  for (const point of points.slice(1)) {
    const last = ticks[ticks.length - 1];
    const room = CHARACTER_WIDTH * (1 + (last.label.length + point.label.length) / 2);
    if (Number(point.position) - Number(last.position) > room * span) ticks.push(point);
  }
  return ticks;
}

function chartOf({ points, previous, curve, quoted, unit: given }: FitChartProps): ChartOptions {
  const unit = given ?? (points.some(({ market }) => Math.abs(market) >= LARGE) ? "%" : "bp");
  const inUnit = (value: number): number => value * SCALES[unit];
  const x = ({ position }: FitPoint): number => Number(position);
  const [market, model] = [(point: FitPoint) => inUnit(point.market), (point: FitPoint) => inUnit(point.model)];
  const title = (point: FitPoint): string =>
    `${point.label}: market ${market(point).toPrecision(5)}, model ${model(point).toPrecision(5)}`;
  const sorted = points.toSorted((a, b) => x(a) - x(b));
  const labels = new Map(ticksOf(sorted).map((point) => [x(point), point.label]));
  const known = new Set(labelsInOrder(points));
  return {
    height: 180,
    marginTop: 26,
    marginRight: 20,
    marginBottom: 34,
    marginLeft: 40,
    x: {
      label: points[0].axisName,
      labelAnchor: "center",
      labelArrow: false,
      inset: 8,
      ticks: [...labels.keys()],
      tickFormat: (position: number) => labels.get(position),
    },
    y: { label: `${quoted} (${unit})`, labelArrow: false, ticks: 4, grid: true, nice: true },
    marks: [
      line(
        previous.filter(({ label }) => known.has(label)),
        { x, y: model, sort: x, stroke: PREVIOUS_COLOUR, strokeDasharray: "4 3" },
      ),
      line(curve ?? sorted, {
        x,
        y: model,
        stroke: MODEL_COLOUR,
        strokeWidth: 2,
        marker: sorted.length === 1 ? "dot" : undefined,
      }),
      dot(
        sorted.filter(({ isLeftOut }) => !isLeftOut),
        { x, y: market, fill: MARKET_COLOUR, r: 3.5, title },
      ),
      dot(
        sorted.filter(({ isLeftOut }) => isLeftOut),
        { x, y: market, stroke: MARKET_COLOUR, r: 3, title },
      ),
    ],
  };
}

/** The quotes as dots, hollow if left out, and the model's values for them as a line. One line is shown at a time. */
export function FitChart({ points, previous, curve, quoted, unit, quotingOf }: FitChartProps): ReactNode {
  const layout = useLayout();
  const lines = useMemo(() => [...new Set(points.map((point) => point.line))], [points]);
  const [chosen, setChosen] = useState<string>();
  // At first, the longest: a line of one point says little.
  const longest = useMemo(() => {
    const sizes = new Map<string, number>();
    for (const point of points) sizes.set(point.line, (sizes.get(point.line) ?? 0) + 1);
    return [...sizes].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
  }, [points]);
  const shown = lines.find((name) => name === chosen) ?? longest;
  const options = useMemo(() => {
    const onLine = (all: readonly FitPoint[]): FitPoint[] => all.filter((point) => point.line === shown);
    const quoting = { quoted, unit, ...quotingOf?.(shown) };
    return chartOf({ points: onLine(points), previous: onLine(previous), curve: curve && onLine(curve), ...quoting });
  }, [points, previous, curve, quoted, unit, quotingOf, shown]);

  const legend = [
    ["Market", MARKET_COLOUR],
    ["Model", MODEL_COLOUR],
    ["Previous run", PREVIOUS_COLOUR],
  ] as const;
  return (
    <div className={layout.tightStack}>
      {lines.length > 1 && (
        <Field label={points[0].lineName || "Quotes"} size="small" orientation="horizontal">
          <Select value={shown} onChange={(_, { value }) => setChosen(value)}>
            {lines.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </Select>
        </Field>
      )}
      <Chart label="Market against model" options={options} legend={legend.slice(0, previous.length > 0 ? 3 : 2)} />
    </div>
  );
}
