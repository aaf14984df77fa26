import { Caption1, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { CSSProperties, ReactNode } from "react";
import { count } from "../../cells/wording";
import { useLayout } from "./layout";

export interface HeatCell {
  readonly row: string;
  readonly column: string;
  readonly value: number;
  /** Shown in brackets, without colour, and left out of the scale. */
  readonly isMuted?: boolean;
}

interface HeatMapProps {
  /** What the numbers are, with their unit. */
  readonly label: string;
  /** What runs down and across. */
  readonly corner?: string;
  /** In order. By default, in the order of the cells. */
  readonly columns?: readonly string[];
  readonly cells: readonly HeatCell[];
  /** The least size that may get the full colour, so that rounding noise does not look like a fault. */
  readonly least: number;
  /** For levels and not errors: one colour, which deepens from the smallest to the largest. */
  readonly areLevels?: boolean;
}

const MOST = { rows: 60, columns: 60 };
/** In percent: text keeps its contrast on this much colour, in every theme. */
const STRONGEST = 50;
const FAINTEST = 2;
const PALEST_LEVEL = 0.1;
const [ABOVE, BELOW] = ["#e8590c", "#1c7ed6"];

const useStyles = makeStyles({
  frame: { overflow: "auto", maxHeight: "360px" },
  table: {
    ...typographyStyles.caption2,
    width: "100%",
    borderSpacing: "1px",
    whiteSpace: "nowrap",
    fontVariantNumeric: "tabular-nums",
    "& th": { fontWeight: tokens.fontWeightRegular, color: tokens.colorNeutralForeground3, padding: "2px" },
    "& thead th": { textAlign: "center" },
    "& td": { textAlign: "center", padding: "4px 2px", borderRadius: tokens.borderRadiusSmall },
    "& tbody th": {
      position: "sticky",
      left: 0,
      width: "1px",
      textAlign: "left",
      backgroundColor: tokens.colorNeutralBackground1,
    },
  },
});

/** The labels whose cells are largest in size, in their own order. */
function largest(
  labels: readonly string[],
  cells: readonly HeatCell[],
  side: "row" | "column",
  most: number,
): string[] {
  const sizes = new Map<string, number>();
  for (const cell of cells) sizes.set(cell[side], Math.max(sizes.get(cell[side]) ?? 0, Math.abs(cell.value)));
  const kept = new Set(
    [...sizes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, most)
      .map(([label]) => label),
  );
  return labels.filter((label) => kept.has(label));
}

function colourOf(share: number): CSSProperties {
  const strength = STRONGEST * Math.abs(share);
  if (strength < FAINTEST) return { backgroundColor: tokens.colorNeutralBackground2 };
  return { backgroundColor: `color-mix(in srgb, ${share > 0 ? ABOVE : BELOW} ${strength}%, transparent)` };
}

/** Signed numbers in a table: orange above 0 and blue below. Of a large one it shows the rows and columns that matter most. */
export function HeatMap({ label, corner, cells, least, areLevels, ...order }: HeatMapProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const allRows = [...new Set(cells.map(({ row }) => row))];
  const allColumns = order.columns ?? [...new Set(cells.map(({ column }) => column))];
  const rows = largest(allRows, cells, "row", MOST.rows);
  const columns = largest(allColumns, cells, "column", MOST.columns);
  const byPlace = new Map(cells.map((cell) => [`${cell.row}\n${cell.column}`, cell]));
  const scale = cells.reduce((most, { value, isMuted }) => (isMuted ? most : Math.max(most, Math.abs(value))), least);
  const places = scale >= 100 ? 0 : scale >= 1 ? 1 : 2;
  const floor = cells.reduce((lowest, { value, isMuted }) => (isMuted ? lowest : Math.min(lowest, value)), scale);
  const shareOf = (value: number): number =>
    areLevels ? -PALEST_LEVEL - ((1 - PALEST_LEVEL) * (value - floor)) / Math.max(scale - floor, least) : value / scale;
  const hasRowLabels = rows.some(Boolean);

  function cellAt(row: string, column: string): ReactNode {
    const cell = byPlace.get(`${row}\n${column}`);
    if (!cell) return <td key={column} />;
    const text = (Number(cell.value.toFixed(places)) + 0).toFixed(places).replace("-", "−");
    return (
      <td key={column} style={cell.isMuted ? undefined : colourOf(shareOf(cell.value))}>
        {cell.isMuted ? `(${text})` : text}
      </td>
    );
  }
  return (
    <div className={layout.tightStack}>
      <Caption1>
        {label} {corner && <span className={layout.quiet}>{corner}</span>}
      </Caption1>
      <div role="group" aria-label={label} tabIndex={0} className={styles.frame}>
        <table className={styles.table}>
          <thead>
            <tr>
              {hasRowLabels && <td />}
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row}>
                {hasRowLabels && <th scope="row">{row}</th>}
                {columns.map((column) => cellAt(row, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length * columns.length < allRows.length * allColumns.length && (
        <Caption1 className={layout.quiet}>
          The largest {rows.length} × {columns.length} of {count(allRows.length)} × {count(allColumns.length)}.
        </Caption1>
      )}
    </div>
  );
}
