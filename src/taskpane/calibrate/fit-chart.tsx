import { tokens } from "@fluentui/react-components";
import { dot, line, text } from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { Chart } from "../chart";
import type { Calibrator } from "./calibrators";
import { type FitPoint, fitPoints } from "./figures";

const MODEL_COLOUR = tokens.colorBrandStroke1;
const MARKET_COLOUR = tokens.colorPaletteDarkOrangeForeground1;

/** The quotes as dots, and the model's values for them as a line. */
export function FitChart({ calibrator, fit }: { calibrator: Calibrator; fit: Spill }): ReactNode {
  const options = useMemo(() => {
    const { along, quote } = calibrator;
    const points = fitPoints(fit, calibrator);
    const labels = typeof points[0].at === "string" ? points.map(({ at }) => at) : undefined;
    const title = ({ market, model }: FitPoint): string =>
      `Market ${market.toFixed(2)} ${quote.unit}, model ${model.toFixed(2)} ${quote.unit}`;
    const key = { frameAnchor: "top-right", dy: -23 } as const;
    return {
      ariaLabel: "Market against model",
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
        text(["● Market"], { ...key, dx: -58, fill: MARKET_COLOUR }),
        text(["— Model"], { ...key, fill: MODEL_COLOUR }),
      ],
    } satisfies Parameters<typeof Chart>[0]["options"];
  }, [calibrator, fit]);
  return <Chart options={options} />;
}
