import { Caption1 } from "@fluentui/react-components";
import { line, rectY, ruleY } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { parseWhen } from "../../cells/times";
import { asPercent, isoDate } from "../../cells/wording";
import { HELD_RATE, payoffLines } from "../../worksheet/notes/payoff";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import { Choose, useChoice } from "../parts/choose";
import { useLayout } from "../parts/layout";
import { CHART_FRAME } from "../risk/charts";

/** A row of NOTE.CASHFLOWS. */
type PeriodRow = readonly [start: number, end: number, coupon: number, called: number];

const PERCENT_AXIS = { labelArrow: false, ticks: 4, tickFormat: asPercent };

const isDated = (rows: readonly PeriodRow[]): boolean => parseWhen(rows[0][1])?.kind === "date";

function periodBars(rows: readonly PeriodRow[], column: 2 | 3, label: string): ChartOptions {
  const when = (point: number): string =>
    isDated(rows) ? isoDate(Math.round(point)).slice(0, 7) : String(Number(point.toFixed(2)));
  // A coupon accrues over its period, but a call falls on the period's last day.
  const [from, to, word] = column === 2 ? [-1, 0, "To"] : [-0.3, 0.3, "At"];
  const bars = rectY(rows, {
    x1: ([start, end]: PeriodRow) => end + from * (end - start),
    x2: ([start, end]: PeriodRow) => end + to * (end - start),
    y: (row: PeriodRow) => row[column],
    insetRight: 0.5,
    fill: SERIES_COLOURS[column - 2],
    title: (row: PeriodRow) => `${word} ${when(row[1])}: ${asPercent(row[column])}`,
  });
  return {
    ...CHART_FRAME,
    height: 150,
    x: {
      label: isDated(rows) ? "Date" : "Years",
      labelAnchor: "center",
      labelArrow: false,
      domain: [rows[0][0], rows.at(-1)![1]],
      clamp: true,
      ticks: 4,
      tickFormat: when,
    },
    y: { ...PERCENT_AXIS, label, nice: 4 },
    marks: [bars, ruleY([0], { strokeOpacity: 0.4 })],
  };
}

function Payoff({ coupon, rows }: { coupon: string; rows: readonly PeriodRow[] }): ReactNode {
  const layout = useLayout();
  const numbers = rows.map((_, i) => String(i + 1));
  const period = useChoice(numbers, numbers.at(-1));
  const lines = useMemo(() => {
    const before = rows.slice(0, Number(period.chosen) - 1);
    const paid = before.reduce(
      (sum, [start, end, rate]) => sum + (rate * (end - start)) / (isDated(rows) ? 365 : 1),
      0,
    );
    return payoffLines(coupon, { N: before.length + 1, PREV: before.at(-1)?.[2] ?? 0, PAID: paid });
  }, [coupon, rows, period.chosen]);
  const options = useMemo(
    (): ChartOptions => ({
      ...CHART_FRAME,
      height: 170,
      x: { ...PERCENT_AXIS, label: "Rate", labelAnchor: "center" },
      y: { ...PERCENT_AXIS, label: "Coupon against its rates", zero: true, nice: 4 },
      marks: lines.map(({ points }, i) => line(points, { stroke: SERIES_COLOURS[i % SERIES_COLOURS.length] })),
    }),
    [lines],
  );
  if (lines.length === 0) return null;
  const legend = lines.map(({ name }, i) => [name, SERIES_COLOURS[i % SERIES_COLOURS.length]] as const);
  return (
    <div className={layout.tightStack}>
      <Chart label="The coupon against its rates" options={options} legend={legend} />
      <Choose label="In period" {...period} />
      <Caption1 className={layout.quiet}>
        Any other rate is held at {asPercent(HELD_RATE)}, and earlier coupons at what is expected.
      </Caption1>
    </div>
  );
}

/** @param flows What NOTE.CASHFLOWS gave. */
export function NoteCharts({ coupon, flows }: { coupon: string; flows: Spill }): ReactNode {
  const rows = useMemo(() => flows.slice(1) as unknown as PeriodRow[], [flows]);
  const [coupons, calls] = useMemo(
    () => [periodBars(rows, 2, "Expected coupon"), periodBars(rows, 3, "Risk-neutral chance of a call")],
    [rows],
  );
  return (
    <>
      <Chart label="The expected coupon of each period" options={coupons} />
      {rows.some((row) => row[3] > 0) && <Chart label="The chance of a call by date" options={calls} />}
      <Payoff coupon={coupon} rows={rows} />
    </>
  );
}
