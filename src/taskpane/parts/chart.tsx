import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { plot, type PlotOptions } from "@observablehq/plot";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";

/** For series, in order. Each theme gives them enough contrast. */
export const SERIES_COLOURS = [
  tokens.colorBrandForeground1,
  tokens.colorPaletteDarkOrangeForeground1,
  tokens.colorPaletteGreenForeground1,
  tokens.colorPaletteBerryForeground1,
  tokens.colorPaletteMarigoldForeground2,
  tokens.colorPaletteTealForeground2,
  tokens.colorPalettePurpleForeground2,
  tokens.colorNeutralForeground3,
];

export type ChartOptions = PlotOptions & { readonly height: number };

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  readonly options: ChartOptions;
  /** The name and the colour of each series. */
  readonly legend?: readonly (readonly [name: string, colour: string])[];
}

const useStyles = makeStyles({
  legend: {
    ...typographyStyles.caption1,
    display: "flex",
    flexWrap: "wrap",
    justifyContent: "center",
    columnGap: tokens.spacingHorizontalM,
  },
  swatch: {
    display: "inline-block",
    width: "8px",
    height: "8px",
    marginRight: "4px",
    borderRadius: "50%",
    forcedColorAdjust: "none",
  },
});

/** A plot as wide as the pane. It is drawn again whenever `options` is a new object. */
export function Chart({ label, options, legend }: ChartProps): ReactNode {
  const styles = useStyles();
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return undefined;
    const drawing = plot({ ...options, width, style: { fontFamily: tokens.fontFamilyBase, fontSize: "11px" } });
    // Plot labels its groups of marks, which have no role to bear a label.
    drawing.setAttribute("aria-hidden", "true");
    frame.current?.append(drawing);
    return () => drawing.remove();
  }, [options, width]);

  return (
    <div>
      <div ref={frame} role="img" aria-label={label} style={{ height: options.height }} />
      {legend && (
        <div className={styles.legend}>
          {legend.map(([name, colour], i) => (
            <span key={i}>
              <span className={styles.swatch} style={{ background: colour }} />
              {name}
            </span>
          ))}
        </div>
      )}
    </div>
  );
}
