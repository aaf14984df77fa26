import { tokens } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { ARBITRAGE_FREE, METHODS, OPTIMISED } from "./calls";

export const ARBITRAGE_COLOUR = tokens.colorPaletteRedForeground1;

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
export function strokeOf(name: string): Stroke {
  if (name === ARBITRAGE_FREE)
    return { stroke: tokens.colorPaletteGreenForeground1, strokeDasharray: "none", strokeWidth: 2.5 };
  if (name === OPTIMISED)
    return { stroke: tokens.colorPaletteBerryForeground1, strokeDasharray: "8 3", strokeWidth: 2.5 };
  const place = METHODS.indexOf(name);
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
