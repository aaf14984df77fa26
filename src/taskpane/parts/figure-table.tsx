import type { ReactNode } from "react";
import { useTableStyles } from "./table-view";

interface FigureTableProps {
  readonly label: string;
  /** A label for every column, or none. */
  readonly header?: readonly string[];
  /** Each starts with its own label. */
  readonly rows: readonly (readonly ReactNode[])[];
}

/** Figures that are already worded. A long label wraps, so that the figures stay in view. */
export function FigureTable({ label, header, rows }: FigureTableProps): ReactNode {
  const styles = useTableStyles();
  return (
    <div role="group" aria-label={label} tabIndex={0} className={styles.frame} style={{ maxHeight: "none" }}>
      <table className={styles.table}>
        {header && (
          <thead>
            <tr>{header.map((name, c) => (name ? <th key={c}>{name}</th> : <td key={c} />))}</tr>
          </thead>
        )}
        <tbody>
          {rows.map(([name, ...cells], r) => (
            <tr key={r}>
              <th scope="row" style={{ fontWeight: "normal", whiteSpace: "normal", overflowWrap: "break-word" }}>
                {name}
              </th>
              {cells.map((cell, c) => (
                <td key={c}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
