import { dot, line } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { Chart, type ChartOptions, SERIES_COLOURS } from "../parts/chart";
import type { Calibrator } from "./calibrators";
import { type FitPoint, fitPoints } from "./figures";

const [MODEL_COLOUR, MARKET_COLOUR] = SERIES_COLOURS;
const LEGEND = [
  ["Market", MARKET_COLOUR],
  ["Model", MODEL_COLOUR],
] as const;

/** The quotes as dots, and the model's values for them as a line. */
export function FitChart({ calibrator, fit }: { calibrator: Calibrator; fit: Spill }): ReactNode {
  const options = useMemo(() => {
    const { along, quote } = calibrator;
    const points = fitPoints(fit, calibrator);
    const labels = typeof points[0].at === "string" ? points.map(({ at }) => at) : undefined;
    const title = ({ market, model }: FitPoint): string =>
      `Market ${market.toFixed(2)} ${quote.unit}, model ${model.toFixed(2)} ${quote.unit}`;
    return {
      height: 180,
      marginTop: 26,
      marginRight: 8,
      marginBottom: 34,
      marginLeft: 36,
      x: { label: along, labelAnchor: "center", labelArrow: false, ticks: 5, inset: 8, domain: labels },
      y: { label: `${quote.name} (${quote.unit})`, labelArrow: false, ticks: 4, grid: true, nice: true },
      marks: [
        line(points, { x: "at", y: "model", stroke: MODEL_COLOUR, strokeWidth: 2 }),
        dot(points, { x: "at", y: "market", fill: MARKET_COLOUR, r: 3.5, title }),
      ],
    } satisfies ChartOptions;
  }, [calibrator, fit]);
  return <Chart label="Market against model" options={options} legend={LEGEND} />;
}
