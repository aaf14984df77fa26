import { Caption1, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { shownAs } from "../../worksheet/examples/widths";
import { formatsUnder, headerRow, resultFormats, type ResultOrigin } from "../../worksheet/result-formats";
import { useLayout } from "./layout";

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

/** A cell as its label says that it should be shown. */
export function shown(cell: Spill[number][number], label: string, origin?: ResultOrigin): string {
  return shownAs(cell, formatsUnder(label, [cell], origin)[0]);
}

interface TableViewProps {
  readonly label: string;
  readonly table: Spill;
  readonly origin?: ResultOrigin;
  readonly rows?: number;
}

/** The top left of a table that a function gave, as it would look on the sheet. */
export function TableView({ label, table, origin, rows = MOST.rows }: TableViewProps): ReactNode {
  const [layout, styles] = [useLayout(), useTableStyles()];
  const header = headerRow(table);
  const formats = useMemo(() => resultFormats(table, origin), [table, origin]);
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
                    r === header ? (
                      <th key={c}>{shownAs(cell, formats[r][c])}</th>
                    ) : (
                      <td key={c}>{shownAs(cell, formats[r][c])}</td>
                    ),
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
