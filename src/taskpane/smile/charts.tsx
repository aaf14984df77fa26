import { Caption1, makeStyles, tokens } from "@fluentui/react-components";
import { dot, line, type Markish, rect, ruleY, type ScaleOptions } from "@observablehq/plot";
import { memo, type ReactNode } from "react";
import { count, figure } from "../../cells/wording";
import { Chart, type ChartOptions } from "../parts/chart";
import { ARBITRAGE_FREE, type Bounds, OPTIMISED, SMILE_METHODS, type SmileCurve, type TrancheletRow } from "./calls";
import type { BasePoint } from "../../worksheet/credit/readers/correlation";

const ARBITRAGE_COLOUR = tokens.colorPaletteRedForeground1;

const BAND = { fill: tokens.colorNeutralForeground3, fillOpacity: 0.22 };

/** None is near red, which is kept for arbitrage. */
const COLOURS = [
  tokens.colorNeutralForeground3,
  tokens.colorPaletteTealForeground2,
  tokens.colorPaletteMarigoldForeground1,
  tokens.colorBrandForeground1,
];
/** Three against four colours, so that no two of the methods look alike. */
const DASHES = ["none", "5 2", "2 2"];

export interface Stroke {
  readonly stroke: string;
  readonly strokeDasharray: string;
  readonly strokeWidth: number;
}

/** A method keeps its line, whichever others are drawn. */
function strokeOf(name: string): Stroke {
  if (name === ARBITRAGE_FREE)
    return { stroke: tokens.colorPaletteGreenForeground1, strokeDasharray: "none", strokeWidth: 2.5 };
  if (name === OPTIMISED)
    return { stroke: tokens.colorPaletteBerryForeground1, strokeDasharray: "8 3", strokeWidth: 2.5 };
  const place = SMILE_METHODS.indexOf(name);
  return { stroke: COLOURS[place % COLOURS.length], strokeDasharray: DASHES[place % DASHES.length], strokeWidth: 1.5 };
}

export function Swatch({ name }: { name: string }): ReactNode {
  return (
    <svg aria-hidden width={20} height={8} style={{ marginRight: 4, flexShrink: 0 }}>
      <path d="M0 4h20" {...strokeOf(name)} />
    </svg>
  );
}

export function Cross(): ReactNode {
  return (
    <svg aria-hidden width={8} height={8} style={{ marginRight: 4 }}>
      <path d="M1 1l6 6M1 7l6-6" stroke={ARBITRAGE_COLOUR} strokeWidth={1.5} />
    </svg>
  );
}

type Measure = (row: TrancheletRow) => number;

const detach: Measure = (row) => 100 * row.detach;
const middle: Measure = (row) => 50 * (row.attach + row.detach);
const correlation: Measure = (row) => 100 * row.correlation;
const spread: Measure = (row) => 1e4 * row.spread;
/** P(L > K) in percent. Drawn upside down on a logarithmic scale, it shows the law where it is close to 1. */
const tail: Measure = (row) => 100 * (1 - row.lossProbability);

const useStyles = makeStyles({
  charts: { display: "grid", gridTemplateColumns: "minmax(0, 1fr)", rowGap: tokens.spacingVerticalSNudge },
  legend: { display: "flex", flexWrap: "wrap", justifyContent: "center", columnGap: tokens.spacingHorizontalM },
});

/** Linear within `unit` of 0 and logarithmic beyond. Its ends are powers of ten, so it stays still while a slider moves. */
function stretched(values: readonly number[], unit: number): ScaleOptions {
  const reach = (size: number): number[] => {
    const decades = size > unit / 100 ? Math.max(Math.ceil(Math.log10(size / unit) - 1e-9), 1) : 0;
    return Array.from({ length: decades }, (_, i) => unit * 10 ** (i + 1));
  };
  const [below, above] = [reach(-Math.min(0, ...values)), reach(Math.max(unit, ...values))];
  const step = Math.ceil((below.length + above.length) / 6);
  const some = (ticks: number[]): number[] => ticks.filter((_, i) => (ticks.length - 1 - i) % step === 0);
  const ticks = [
    ...some(below)
      .map((tick) => -tick)
      .reverse(),
    0,
    ...some(above),
  ];
  return { type: "symlog", constant: unit, domain: [ticks[0], ticks[ticks.length - 1]], ticks };
}

function chartsOf(curves: readonly SmileCurve[], points: readonly BasePoint[], bounds: Bounds["rows"]): ChartOptions[] {
  const rows = curves.flatMap((curve) => curve.rows);
  const [from, to] = [100 * rows[0].attach, detach(rows[rows.length - 1])];
  const quoted = points.filter((point) => 100 * point.detach >= from && 100 * point.detach <= to);
  const lines = (x: Measure, y: Measure): Markish[] =>
    curves.map((curve) => line(curve.rows, { x, y, ...strokeOf(curve.name), strokeLinecap: "butt" }));
  const crosses = (x: Measure, y: Measure, rule: string): Markish =>
    dot(
      rows.filter(({ breaches }) => breaches.some((breach) => breach.includes(rule))),
      { x, y, symbol: "times", r: 3, stroke: ARBITRAGE_COLOUR, strokeWidth: 1.5, ariaLabel: () => "arbitrage" },
    );
  const chart = (y: ScaleOptions, marks: Markish[], xLabel?: string): ChartOptions => ({
    height: xLabel ? 154 : 140,
    marginTop: 24,
    marginRight: 10,
    marginBottom: xLabel ? 34 : 20,
    marginLeft: 44,
    x: { domain: [from, to], ticks: 6, label: xLabel ?? null, labelAnchor: "center", labelArrow: false },
    y: { grid: true, labelArrow: false, tickSize: 0, ...y },
    marks,
  });
  const spreadScale = stretched(rows.map(spread), 1);
  const top = (spreadScale.domain as number[])[1];
  const band = rect(
    bounds.map((row) => ({
      x1: 100 * row.attach,
      x2: 100 * row.detach,
      y1: Math.min(1e4 * row.lower, top),
      y2: Math.min(1e4 * row.upper, top),
    })),
    { x1: "x1", x2: "x2", y1: "y1", y2: "y2", ...BAND, shapeRendering: "crispEdges", ariaLabel: () => "bounds" },
  );
  const highest = Math.max(1, ...rows.map(correlation).filter(Number.isFinite));
  return [
    chart({ label: "Base correlation (%)", domain: [0, 20 * Math.ceil(highest / 20)], ticks: 4 }, [
      ...lines(detach, correlation),
      dot(quoted, {
        x: (point: BasePoint) => 100 * point.detach,
        y: (point: BasePoint) => 100 * (point.correlation ?? NaN),
        fill: "currentColor",
        r: 3,
      }),
    ]),
    chart(
      {
        label: "Tranchelet spread (bp)",
        ...spreadScale,
        tickFormat: (value: number) => count(value),
      },
      [band, ruleY([0], { strokeOpacity: 0.4 }), ...lines(middle, spread), crosses(middle, spread, "spread")],
    ),
    chart(
      {
        label: "Probability of a loss up to the strike (%)",
        ...stretched(rows.map(tail), 0.1),
        reverse: true,
        tickFormat: (value: number) => figure(100 - value),
      },
      [ruleY([0], { strokeOpacity: 0.4 }), ...lines(detach, tail), crosses(detach, tail, "probability")],
      "Strike (% of the pool)",
    ),
  ];
}

const LABELS = ["Base correlation by strike", "Tranchelet spreads by strike", "The market law of losses"];

interface SmileChartsProps {
  readonly curves: readonly SmileCurve[];
  readonly points: readonly BasePoint[];
  readonly bounds: Bounds | undefined;
}

export const SmileCharts = memo(function SmileCharts({ curves, points, bounds }: SmileChartsProps): ReactNode {
  const styles = useStyles();
  const drawn = curves.filter(({ rows }) => rows.length > 0);
  if (drawn.length === 0) return null;
  return (
    <div className={styles.charts}>
      <Caption1 className={styles.legend}>
        {drawn.map(({ name }) => (
          <span key={name}>
            <Swatch name={name} />
            {name}
          </span>
        ))}
        <span>
          <Cross />
          arbitrage
        </span>
        <span>
          <svg aria-hidden width={12} height={8} style={{ marginRight: 4 }}>
            <rect width={12} height={8} {...BAND} />
          </svg>
          model-free bounds
        </span>
      </Caption1>
      {chartsOf(drawn, points, bounds?.rows ?? []).map((options, i) => (
        <Chart key={i} label={LABELS[i]} options={options} />
      ))}
    </div>
  );
});
