import { Caption1, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Spill } from "../../cells/cell";
import { headerRow } from "../workbook/table-cells";
import { useLayout } from "./layout";
import { axisValues } from "./ticks";

const MOST = { rows: 12, columns: 12 };

export const useTableStyles = makeStyles({
  frame: { overflow: "auto", maxHeight: "320px" },
  table: {
    ...typographyStyles.caption1,
    width: "100%",
    borderCollapse: "collapse",
    whiteSpace: "nowrap",
    fontVariantNumeric: "tabular-nums",
    "& td, & th": { padding: "2px 6px", textAlign: "right", borderBottom: `1px solid ${tokens.colorNeutralStroke3}` },
    "& td:first-child, & th:first-child": { textAlign: "left", paddingLeft: 0 },
    "& th": { fontWeight: tokens.fontWeightSemibold },
  },
});

/** A cell to six digits, or as a date if its label says that it is one. */
export function shown(cell: Spill[number][number], label: string): string {
  const [value] = axisValues(label, [cell]);
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  return String(typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value);
}

/** The top left of a table that a function gave, to six digits. */
export function TableView({
  label,
  table,
  rows = MOST.rows,
}: {
  label: string;
  table: Spill;
  rows?: number;
}): ReactNode {
  const [layout, styles] = [useLayout(), useTableStyles()];
  const header = headerRow(table) ?? Infinity;
  const labelOf = (r: number, c: number): string => (r > header ? String(table[header][c]) : `${label} ${table[r][0]}`);
  return (
    <div>
      <div role="group" aria-label={label} tabIndex={0} className={styles.frame}>
        <table className={styles.table}>
          <tbody>
            {table.slice(0, rows).map((row, r) => (
              <tr key={r}>
                {row
                  .slice(0, MOST.columns)
                  .map((cell, c) =>
                    r === header ? <th key={c}>{cell}</th> : <td key={c}>{shown(cell, labelOf(r, c))}</td>,
                  )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {(table.length > rows || table[0].length > MOST.columns) && (
        <Caption1 className={layout.quiet}>
          Part of {table.length} rows × {table[0].length} columns.
        </Caption1>
      )}
    </div>
  );
}
