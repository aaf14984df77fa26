import { Caption1, tokens } from "@fluentui/react-components";
import { dot, line, rectY, ruleX, ruleY, text } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { asPercent, count } from "../../cells/wording";
import { plural } from "../inputs/kinds";
import { optionValues } from "../inputs/understand";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { useLayout } from "../parts/layout";
import {
  type Bin,
  cash,
  figureOf,
  histogram,
  largestGap,
  METHOD_LABELS,
  quantilePairs,
  type RevaluationChoice,
  shortCash,
} from "./run";

export const CHART_FRAME = { marginTop: 24, marginRight: 14, marginBottom: 34, marginLeft: 44 };
export const CASH_AXIS = { labelArrow: false, ticks: 4, tickFormat: shortCash };

interface Marker {
  readonly x: number;
  readonly y: number;
  readonly label: string;
}

function histogramOf(run: RevaluationChoice, pnl: readonly number[]): { options: ChartOptions; label: string } {
  const { confidence, esConfidence } = optionValues(run.call.description, run.call.options);
  const [valueAtRisk, shortfall] = ["VaR", "ES"].map((label) => figureOf(run, label) ?? 0);
  const bins = histogram(pnl, -valueAtRisk);
  const peak = Math.max(...bins.map(({ size }) => size));
  // The line on the left is the taller, so that neither runs through the other's label.
  const markers = [
    { x: -valueAtRisk, label: `VaR ${asPercent(Number(confidence))}: ${cash(valueAtRisk)}` },
    { x: -shortfall, label: `ES ${asPercent(Number(esConfidence))}: ${cash(shortfall)}` },
  ]
    .sort((a, b) => a.x - b.x)
    .map((marker, i): Marker => ({ ...marker, y: peak * (1.3 - 0.15 * i) }));
  const isOnRight = markers[1].x > (bins[0].from + bins[bins.length - 1].to) / 2;
  if (isOnRight)
    [markers[0], markers[1]] = [
      { ...markers[0], y: markers[1].y },
      { ...markers[1], y: markers[0].y },
    ];
  const options: ChartOptions = {
    ...CHART_FRAME,
    height: 200,
    x: { ...CASH_AXIS, label: "P&L", labelAnchor: "center" },
    y: {
      label: "Scenarios",
      labelArrow: false,
      ticks: 4,
      tickSize: 0,
      tickFormat: (size: number) => (Number.isInteger(size) ? count(size) : ""),
    },
    marks: [
      rectY(bins, {
        x1: "from",
        x2: "to",
        y: "size",
        insetRight: 0.5,
        fill: ({ from }: Bin) => (from < -valueAtRisk ? tokens.colorPaletteRedForeground1 : SERIES_COLOURS[0]),
        title: ({ from, to, size }: Bin) => `${cash(from)} to ${cash(to)}: ${plural(size, "scenario")}`,
      }),
      ruleY([0], { strokeOpacity: 0.4 }),
      ...markers.map((marker) =>
        ruleX([marker], { x: "x", y1: 0, y2: "y", strokeDasharray: marker.label.startsWith("ES") ? "3 2" : undefined }),
      ),
      text(markers, {
        x: "x",
        y: "y",
        text: "label",
        textAnchor: isOnRight ? "end" : "start",
        dx: isOnRight ? -4 : 4,
        dy: 4,
      }),
    ],
  };
  return { options, label: `Histogram of P&L. ${markers.map(({ label }) => label).join(". ")}` };
}

export function Histogram({ run, pnl }: { run: RevaluationChoice; pnl: readonly number[] }): ReactNode {
  const layout = useLayout();
  const chart = useMemo(() => histogramOf(run, pnl), [run, pnl]);
  return (
    <div>
      <h2 className={layout.heading}>
        P&L in {plural(pnl.length, "scenario")} ({METHOD_LABELS[run.method].toLowerCase()})
      </h2>
      <Chart {...chart} />
    </div>
  );
}

/** Over every scenario if `full` has them all, and otherwise over those that the method repriced. */
export function QuantilePlot({
  run,
  full,
}: {
  run: RevaluationChoice;
  full: RevaluationChoice | undefined;
}): ReactNode {
  const layout = useLayout();
  const name = METHOD_LABELS[run.method];
  const chart = useMemo(() => {
    const [estimates, exact] =
      run.estimates && full?.pnl ? [run.estimates, full.pnl] : [0, 1].map((c) => run.checks.map((pair) => pair[c]));
    const pairs = quantilePairs(exact, estimates);
    const ends = [Math.min(...pairs.flat()), Math.max(...pairs.flat())];
    const options: ChartOptions = {
      ...CHART_FRAME,
      height: 200,
      x: { ...CASH_AXIS, label: "Full P&L", labelAnchor: "center", domain: ends, inset: 6, grid: true },
      y: { ...CASH_AXIS, label: `${name} P&L`, domain: ends, inset: 6, grid: true, tickSize: 0 },
      marks: [
        line(
          ends.map((end) => [end, end]),
          { strokeWidth: 1, strokeOpacity: 0.6 },
        ),
        dot(pairs, {
          stroke: SERIES_COLOURS[0],
          strokeWidth: 1,
          r: 2.5,
          title: ([x, y]: number[]) => `Full ${cash(x)}, ${name.toLowerCase()} ${cash(y)}`,
        }),
      ],
    };
    return { options, size: exact.length, isWhole: estimates === run.estimates, gap: largestGap(exact, estimates) };
  }, [run, full, name]);
  const scenarios = plural(chart.size, "scenario");
  return (
    <div>
      <h2 className={layout.heading}>{name} against full, by quantile</h2>
      <Chart label={`QQ plot of ${name.toLowerCase()} against full`} options={chart.options} />
      <Caption1 block className={layout.quiet} style={{ marginTop: 4 }}>
        Over {chart.isWhole ? `all ${scenarios}` : `the ${scenarios} that it repriced`}, the largest gap is{" "}
        {cash(chart.gap)}.
      </Caption1>
    </div>
  );
}
