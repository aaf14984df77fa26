import { Caption1, Link, Spinner } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo } from "react";
import { addressOf } from "../../cells/address";
import type { Spill } from "../../cells/cell";
import type { WorksheetFunction } from "../../worksheet/define";
import { type Host, useHost } from "../host";
import { WriteResult } from "../inputs/write-result";
import { Problem } from "../parts/action";
import { BlamingProblem, CellLink } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { shown } from "../parts/table-view";
import { useLive } from "../parts/use-live";
import { errorCode } from "../workbook/calculation";
import { withUsualDates } from "../workbook/table-cells";
import type { PlacedFormula, SheetArea } from "../workbook/workbook";
import { auditOf, ERROR_MEANINGS, explain, type ExplainedCall } from "./explain";
import { withQuotes } from "./formula-text";
import { Terms } from "./function-page";
import { plotColumns, type PlotColumns } from "./plot-columns";
import { SpillPlot } from "./spill-plot";

interface Finding {
  readonly cell: SheetArea;
  readonly placed?: PlacedFormula;
  readonly code?: string;
  readonly calls: readonly ExplainedCall[];
  readonly columns?: PlotColumns;
}

/** The two errors that our functions give. */
const OUR_CODES = ["#VALUE!", "#N/A"];

async function lookAtSelection(host: Host, signal: AbortSignal): Promise<Finding> {
  const { workbook } = host;
  const cell = { ...(await workbook.selection()), rows: 1, columns: 1 };
  const placed = await workbook.formulaAt(cell);
  if (!placed) return { cell, calls: [] };
  const values = await workbook.read(placed.area);
  const code = errorCode(values[0][0]);
  const calls = await explain(host, placed, OUR_CODES.includes(code ?? ""), signal);
  return { cell, placed, code, calls, columns: plotColumns(await withUsualDates(workbook, values)) };
}

interface Opens {
  readonly onOpen: (description: WorksheetFunction) => void;
}

/** Follows the selection: what its formula means and read, why it is an error, and a plot of what it spills. */
export function SelectedCell({ onOpen }: Opens): ReactNode {
  const host = useHost();
  const layout = useLayout();
  const look = useCallback((signal: AbortSignal) => lookAtSelection(host, signal), [host]);
  const { value, problem } = useLive(look, "selection", "cells");
  if (!value) return <Problem message={problem} />;
  const { cell, placed, code, calls, columns } = value;
  const address = addressOf(placed?.area ?? cell);
  return (
    <section aria-label="Selected cell" className={layout.stack}>
      <h2 className={layout.title}>{code ? `${address} is ${code}` : address}</h2>
      {placed ? (
        <code className={layout.code}>{placed.formula}</code>
      ) : (
        <Caption1 className={layout.quiet}>
          This cell has no formula. Select one that has, to read what its arguments mean, learn why it is an error, or
          plot the table that it spills.
        </Caption1>
      )}
      {code && placed && <Reasons code={code} formula={placed.formula} calls={calls} />}
      {columns && <SpillPlot key={`${cell.sheetId}!${address}`} columns={columns} />}
      {calls.map((call, i) => (
        <Call key={i} call={call} onOpen={onOpen} />
      ))}
      {placed && !code && calls.length > 0 && (
        <Audit key={`${cell.sheetId}!${address}${placed.formula}`} placed={placed} />
      )}
      {placed && !code && calls.length === 0 && (
        <Caption1 className={layout.quiet}>The formula uses none of Numeraire’s functions.</Caption1>
      )}
    </section>
  );
}

const STATUSES = {
  ignored: "Ignored",
  default: "Taken by default",
  resolved: "Resolved",
  method: "Method",
  read: "Read",
};

function AuditRows({ table }: { table: Spill }): ReactNode {
  const layout = useLayout();
  return Object.entries(STATUSES).map(([status, title]) => {
    const items = table
      .filter((row) => row[2] === status)
      .map(([argument, item, , value]) => {
        const name = argument === "" || argument === "options" ? String(item) : `${argument}, ${item}`;
        if (name === title) return String(value);
        return value === "" ? name : `${name}: ${shown(value, String(item))}`;
      });
    return (
      items.length > 0 && (
        <Caption1 key={status}>
          <b>{title}.</b> <span className={status === "ignored" ? undefined : layout.quiet}>{items.join("; ")}.</span>
        </Caption1>
      )
    );
  });
}

/** `output=audit` of each call. It comes after the rest, since it costs as much as the formula. */
function Audit({ placed }: { placed: PlacedFormula }): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const look = useCallback(
    async (signal: AbortSignal) => {
      const calls = await explain(host, placed, true, signal);
      return Promise.all(calls.map(async (call) => ({ call, table: await auditOf(host, call, signal) })));
    },
    [host, placed],
  );
  const { value, problem } = useLive(look);
  return (
    <section aria-label="Audit" className={layout.tightStack}>
      <h3 className={layout.heading}>Audit</h3>
      {!value && !problem && <Spinner size="tiny" label="Calculating" />}
      {problem && <Caption1>There is none. {problem}</Caption1>}
      {value?.map(({ call: { description, obstacle, refusal }, table }, i) => (
        <div key={i} className={layout.tightStack}>
          {value.length > 1 && <Caption1>{description.name}</Caption1>}
          {table ? (
            <AuditRows table={table} />
          ) : (
            <Caption1 className={layout.quiet}>
              {obstacle ? cannotWorkOut(obstacle) : (refusal ?? "It has no options, and so no audit.")}
            </Caption1>
          )}
        </div>
      ))}
    </section>
  );
}

const cannotWorkOut = (text: string): string =>
  `The pane cannot work out ${text}: put it in a cell of its own to learn more.`;

/** More than this may be too much for a cell of Excel. */
const MANY_CELLS = 50_000;

/** A result that Excel would not take from a formula. */
function LargeResult({ description, result }: { description: WorksheetFunction; result: Spill }): ReactNode {
  const results = useMemo(() => [{ title: description.name, table: result }], [description, result]);
  return (
    <>
      <Problem
        message={`The result, ${result.length} rows × ${result[0].length} columns, is too large for Excel to take from a formula. The pane can write its values in place of the formula.`}
      />
      <WriteResult results={results} isStale={false} />
    </>
  );
}

function Reasons({
  code,
  formula,
  calls,
}: {
  code: string;
  formula: string;
  calls: readonly ExplainedCall[];
}): ReactNode {
  const quoted = calls.every(({ refusal }) => !refusal || refusal.includes("#NAME?")) && withQuotes(formula);
  if (quoted)
    return <Problem message={`${quoted.term} needs quotes, as all text in a formula does. Type ${quoted.formula}`} />;
  const { description, result } = calls.at(0) ?? {};
  if (description && result && result.length * result[0].length > MANY_CELLS)
    return <LargeResult description={description} result={result} />;
  const refusals = calls.flatMap(({ refusal, given }, i) => {
    const areas = Object.fromEntries(Object.entries(given).map(([name, argument]) => [name, argument?.area]));
    return refusal ? [<BlamingProblem key={i} message={refusal} areas={areas} />] : [];
  });
  if (refusals.length > 0) return refusals;
  const obstacle = calls.find((call) => call.obstacle)?.obstacle;
  const advice = obstacle ? ` ${cannotWorkOut(obstacle)}` : "";
  return <Problem message={`${ERROR_MEANINGS.get(code) ?? "The spreadsheet could not calculate it."}${advice}`} />;
}

function Call({ call: { description, given }, onOpen }: Opens & { call: ExplainedCall }): ReactNode {
  const layout = useLayout();
  const terms = Object.entries(description.arguments).map(([name, { help, kind }]) => {
    const argument = given[name];
    const aside = argument?.area ? <CellLink area={argument.area}>{argument.text}</CellLink> : argument?.text;
    return { name, aside: aside ?? "left out", meaning: kind === "options" ? "Names and their values." : help };
  });
  return (
    <div className={layout.tightStack}>
      <h3 className={layout.heading}>
        <Link style={{ fontWeight: "inherit" }} onClick={() => onOpen(description)}>
          {description.name}
        </Link>
      </h3>
      <Caption1>{description.summary}</Caption1>
      <Terms terms={terms} />
    </div>
  );
}
