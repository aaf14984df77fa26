import { Caption1 } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import { count, figure, groupsOf, isoDate, plural } from "../../cells/wording";
import { familyOf, type MarketRowType } from "../inputs/market";
import { Warning } from "../parts/action";
import { CellLink } from "../parts/cell-link";
import { Choose, useChoice } from "../parts/choose";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { blamedCells } from "../workbook/references";
import type { SheetArea } from "../workbook/workbook";
import type { CheckedRow } from "./rows";

const MOST = { rows: 200, remarks: 5 };
const PRICES: readonly MarketRowType[] = ["future", "spot", "fxswap", "correlation"];
const IN_BASIS_POINTS: readonly MarketRowType[] = ["basis", "turn", "xccy", "cds", "swaption", "cap"];
/** A larger quote is a price or a level, or for a swaption or a cap a lognormal volatility. */
const LARGEST = { rate: 1, inBasisPoints: 0.05 };

/** As a screen quotes it. */
function quoteText({ type, quote = 0 }: CheckedRow, value: number | undefined): string {
  if (value === undefined) return "";
  const size = Math.abs(quote);
  if (PRICES.includes(type) || (size > LARGEST.rate && (type === "fixing" || type === "bond")))
    return String(Number(value.toPrecision(7)));
  if (IN_BASIS_POINTS.includes(type) && size < LARGEST.inBasisPoints) return `${figure(1e4 * value)}bp`;
  return `${Number((100 * value).toFixed(5))}%`;
}

const errorText = (error: number): string => (error === 0 ? "0" : error.toExponential(0));

function RowLink({ row, area, children }: { row: CheckedRow; area?: SheetArea; children: ReactNode }): ReactNode {
  const cells = blamedCells(`market, ${row.place}: `, { market: area });
  return cells ? <CellLink area={cells}>{children}</CellLink> : children;
}

interface QuotesProps {
  readonly rows: readonly CheckedRow[];
  /** The market's cells. */
  readonly area?: SheetArea;
}

/** How well the market reprices, and the rows that it did not simply use. */
export function QuoteSummary({ rows, area }: QuotesProps): ReactNode {
  const errors = rows.flatMap(({ error, remark }) => (error === undefined || remark ? [] : Math.abs(error)));
  const remarked = rows.filter(({ remark }) => remark);
  const largest = errors.reduce((most, error) => Math.max(most, error), 0);
  return (
    <>
      <Caption1 role="status">
        {plural(rows.length, "row")} read. {remarked.length > 0 ? "Apart from those below, the" : "The"} largest error
        in repricing is {errorText(largest)}.
      </Caption1>
      {remarked.length > 0 && (
        <Warning>
          {remarked.slice(0, MOST.remarks).map((row, i) => (
            <div key={i}>
              <RowLink row={row} area={area}>
                {row.name} {row.label}
              </RowLink>
              : {row.remark}.
            </div>
          ))}
          {remarked.length > MOST.remarks && `${count(remarked.length - MOST.remarks)} more are marked under Quotes.`}
        </Warning>
      )}
    </>
  );
}

/** They have a column of their own. */
const withoutDates = (label: string): string => label.replaceAll(/ \d{4}-\d\d-\d\d/g, "");

function Stacked({ lines }: { lines: readonly string[] }): ReactNode {
  return lines.map((line, i) => <div key={i}>{line || "–"}</div>);
}

/** One family's rows, as they were read and repriced. */
export function CheckedQuotes({ rows, area }: QuotesProps): ReactNode {
  const layout = useLayout();
  const families = useMemo(() => groupsOf(rows, ({ name, type }) => familyOf(name, type)), [rows]);
  const firstPriced = rows.find(({ end }) => end !== undefined) ?? rows[0];
  const family = useChoice([...families.keys()], familyOf(firstPriced.name, firstPriced.type));
  const own = families.get(family.chosen)!;
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>Quotes</h2>
      <Choose label="Rows" {...family} />
      <FigureTable
        label={`${family.chosen}, as read and repriced`}
        header={["Row", "Start, end", "Quote, model", "Error"]}
        rows={own.slice(0, MOST.rows).map((row) => [
          <>
            <RowLink row={row} area={area}>
              {withoutDates(row.label)}
            </RowLink>
            {row.remark && <div>{row.remark}</div>}
          </>,
          <Stacked lines={[row.start, row.end].map((day) => (day === undefined ? "" : isoDate(day)))} />,
          <Stacked lines={[row.quote, row.model].map((value) => quoteText(row, value))} />,
          row.error === undefined ? "" : errorText(row.error),
        ])}
      />
      {own.length > MOST.rows && (
        <Caption1 className={layout.quiet}>
          The first {MOST.rows} of {count(own.length)}. Write Quotes to the sheet for them all.
        </Caption1>
      )}
    </div>
  );
}
