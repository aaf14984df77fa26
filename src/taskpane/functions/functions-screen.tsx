import { Button, Caption1, Link, makeStyles, SearchBox, Tab, TabList, tokens } from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { addressOf } from "../../cells/address";
import { catalogue } from "../../worksheet/catalogue";
import type { WorksheetFunction } from "../../worksheet/define";
import { type Host, useHost } from "../host";
import { Problem } from "../parts/action";
import { BlamingProblem, CellLink } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { search } from "../parts/search";
import { useLive } from "../parts/use-live";
import type { PlacedFormula, SheetArea } from "../workbook/workbook";
import { ERROR_MEANINGS, errorCode, explain, type ExplainedCall } from "./explain";
import { FunctionPage, Terms } from "./function-page";
import { optionsOf } from "./help";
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
  return { cell, placed, code, calls, columns: plotColumns(values) };
}

interface Opens {
  readonly onOpen: (description: WorksheetFunction) => void;
}

/** Follows the selection: what its formula means, why it is an error, and a plot of what it spills. */
function SelectedCell({ onOpen }: Opens): ReactNode {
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
      {code && <Reasons code={code} calls={calls} />}
      {columns && <SpillPlot key={`${cell.sheetId}!${address}`} columns={columns} />}
      {calls.map((call, i) => (
        <Call key={i} call={call} onOpen={onOpen} />
      ))}
      {placed && calls.length === 0 && (
        <Caption1 className={layout.quiet}>The formula uses none of Numeraire’s functions.</Caption1>
      )}
    </section>
  );
}

function Reasons({ code, calls }: { code: string; calls: readonly ExplainedCall[] }): ReactNode {
  const refusals = calls.flatMap(({ refusal, given }, i) => {
    const areas = Object.fromEntries(Object.entries(given).map(([name, argument]) => [name, argument?.area]));
    return refusal ? [<BlamingProblem key={i} message={refusal} areas={areas} />] : [];
  });
  if (refusals.length > 0) return refusals;
  const obstacle = calls.find((call) => call.obstacle)?.obstacle;
  const advice = obstacle ? ` The pane cannot work out ${obstacle}: put it in a cell of its own to learn more.` : "";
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

const useStyles = makeStyles({
  list: { listStyleType: "none", padding: 0, marginBlock: 0, marginInline: `calc(-1 * ${tokens.spacingHorizontalS})` },
  entry: {
    display: "grid",
    justifyContent: "start",
    width: "100%",
    textAlign: "left",
    paddingInline: tokens.spacingHorizontalS,
    color: tokens.colorNeutralForeground1,
  },
});

function textsOf(description: WorksheetFunction): string[] {
  const { name, summary, details = "", argumentNames } = description;
  return [name, summary, [details, ...argumentNames, ...Object.keys(optionsOf(description))].join(" ")];
}

interface FunctionListProps {
  readonly query: string;
  /** The function that the user has come back from, which gets the focus. */
  readonly last: WorksheetFunction | undefined;
  readonly onQuery: (query: string) => void;
  readonly onOpen: (description: WorksheetFunction) => void;
}

function FunctionList({ query, last, onQuery, onOpen }: FunctionListProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const found = search(catalogue, query, textsOf);
  const lastEntry = useRef<HTMLButtonElement>(null);
  useEffect(() => lastEntry.current?.focus(), []);
  return (
    <div className={layout.tightStack}>
      <SearchBox
        aria-label="Search functions"
        placeholder="Search by name, topic or option"
        style={{ maxWidth: "none" }}
        value={query}
        onChange={(_, { value }) => onQuery(value)}
        onKeyDown={({ key }) => key === "Enter" && found.length > 0 && onOpen(found[0])}
      />
      <Caption1 role="status" className={layout.quiet}>
        {found.length === 0 ? `No function matches “${query}”.` : `${found.length} of ${catalogue.length} functions`}
      </Caption1>
      <ul className={styles.list}>
        {found.map((description) => (
          <li key={description.name}>
            <Button
              ref={description === last ? lastEntry : undefined}
              appearance="subtle"
              className={styles.entry}
              onClick={() => onOpen(description)}
            >
              {description.name} <Caption1 className={layout.quiet}>{description.summary}</Caption1>
            </Button>
          </li>
        ))}
      </ul>
    </div>
  );
}

type View =
  | { readonly kind: "list"; readonly last?: WorksheetFunction }
  | { readonly kind: "page"; readonly description: WorksheetFunction }
  | { readonly kind: "cell" };

export function FunctionsScreen(): ReactNode {
  const layout = useLayout();
  const [view, setView] = useState<View>({ kind: "list" });
  const [query, setQuery] = useState("");
  const open = (description: WorksheetFunction): void => setView({ kind: "page", description });
  return (
    <div className={layout.stack}>
      <TabList
        aria-label="Views of functions"
        appearance="subtle-circular"
        size="small"
        selectedValue={view.kind === "cell" ? "cell" : "list"}
        onTabSelect={(_, { value }) => setView({ kind: value as "cell" | "list" })}
      >
        <Tab value="list">Browse</Tab>
        <Tab value="cell">Selected cell</Tab>
      </TabList>
      {view.kind === "list" && <FunctionList query={query} last={view.last} onQuery={setQuery} onOpen={open} />}
      {view.kind === "page" && (
        <FunctionPage description={view.description} onBack={() => setView({ kind: "list", last: view.description })} />
      )}
      {view.kind === "cell" && <SelectedCell onOpen={open} />}
    </div>
  );
}
