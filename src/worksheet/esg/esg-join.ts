import { type Argument, optional, table } from "../../cells/arguments";
import type { Grid, Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { isFigure } from "../../cells/table/frame";
import { at, BadInput } from "../../core/errors";
import { count, plural } from "../../core/format";
import { isoDate } from "../../core/time/day";
import { type FrozenPanel, panelSpill, readLmnPanel } from "../credit/readers/lmn-table";
import { defineFunction } from "../define";
import { labelYears } from "../shared/history-layout";
import { EXAMPLE_BETAS, EXAMPLE_INDEX } from "./esg-examples";
import { ADD_FACTOR, blockOf, blockRows, isPanel, settingOf } from "./readers/block-history";
import { underlyingOf } from "./readers/layout";
import { type ModelHistory, readFactors, requireDistinct } from "./readers/series";

/** What an argument may hold. */
export type Joinable = ModelHistory | FrozenPanel;
type From<Table> = Table & { readonly argument: string };
type Part = From<ModelHistory>;

function readJoinable(grid: Grid): Joinable {
  return isPanel(grid) ? readLmnPanel(grid) : readFactors(grid);
}

/** The histories, with each credit panel frozen into the block of its factor: the first with the first, and so on. */
function withPanels(given: readonly From<Joinable>[]): Part[] {
  const parts = given.filter((table) => "rows" in table);
  const factors = parts.filter(
    ({ blocks }) => blocks.length === 1 && blocks[0].kind === "credit" && !isPanel(blocks[0].frozen),
  );
  const panels = given.filter((table) => "issuers" in table);
  if (panels.length > factors.length)
    throw new BadInput(`is a credit panel without its factor. ${ADD_FACTOR}`, panels.at(-1)!.argument);
  if (panels.length > 0 && panels.length < factors.length)
    throw new BadInput("is a credit factor too many. Put each beside its own panel.", factors.at(-1)!.argument);
  return parts.map((part) => {
    const panel: From<FrozenPanel> | undefined = panels[factors.indexOf(part)];
    if (!panel) return part;
    const [block] = part.blocks;
    const last = part.dates?.at(-1);
    if (settingOf(block.frozen, "bound") !== panel.bound || last !== panel.lastDate)
      throw new BadInput(
        `has another Bound or last date than the panel ${panel.argument}. Fit both to the same quotes, with the same options.`,
        part.argument,
      );
    return { ...part, blocks: [{ ...block, frozen: panelSpill(panel, []) }] };
  });
}

/** A block takes the next free name of its kind. */
function numbered(parts: readonly Part[]): Part[] {
  const seen = new Map<string, number>();
  return parts.map((part) => {
    const blocks = part.blocks.map((block) => {
      const number = (seen.get(block.kind) ?? 0) + 1;
      seen.set(block.kind, number);
      return { ...block, name: number > 1 ? block.kind + number : block.kind };
    });
    const names = part.names.map((name) => {
      const block = blockOf(part.blocks, name);
      if (block) return blocks[part.blocks.indexOf(block)].name + name.slice(block.name.length);
      // In a header of words, a bare number would pass for data.
      return isFigure(name) && /\d$/.test(name) && labelYears(name) ? `${name}Y` : name;
    });
    return { ...part, blocks, names };
  });
}

function requireAlike(parts: readonly Part[]): void {
  const undated = parts.find(({ dates }) => !dates);
  if (undated && parts.some(({ dates }) => dates))
    throw new BadInput("has no dates, but another history has. Add a Date column.", undated.argument);
  const other = undated && parts.find(({ rows }) => rows.length !== undated.rows.length);
  if (other)
    throw new BadInput(
      `has ${plural(other.rows.length, "row")} and ${undated.argument} has ${count(undated.rows.length)}. Add dates to match them by.`,
      other.argument,
    );
}

/** The histories side by side on the dates on which all are whole, under their blocks' frozen rows. */
function joinedSpill(given: readonly From<Joinable>[]): Spill {
  const parts = numbered(withPanels(given));
  requireAlike(parts);
  const names: string[] = [];
  for (const part of parts) {
    names.push(...part.names);
    at(part.argument, () => enforce(LIMITS.series, names.length));
    at(part.argument, () => requireDistinct(names));
  }
  const byKey = parts.map(
    ({ rows, dates }) =>
      new Map(rows.flatMap((row, t) => (row.some(Number.isNaN) ? [] : [[dates?.[t] ?? t + 1, row] as const]))),
  );
  let keys = [...byKey[0].keys()];
  parts.forEach(({ argument, dates }, i) => {
    keys = keys.filter((key) => byKey[i].has(key));
    const span = dates?.length ? `, from ${isoDate(dates[0])} to ${isoDate(dates.at(-1)!)},` : "";
    if (keys.length < 2)
      throw new BadInput(`its whole rows${span} share fewer than two dates with the others. Check them.`, argument);
  });
  enforce(LIMITS.cellsOut, keys.length * (names.length + 1), "result");

  const blocks = parts.flatMap((part) => part.blocks);
  const index = blocks.some(({ kind }) => kind === "dividends" || kind === "equityVol")
    ? underlyingOf({ names, blocks })
    : undefined;
  const losses = parts.flatMap(({ argument, rows, blocks: [block] }) =>
    rows.length > keys.length ? [`${count(rows.length - keys.length)} of ${block?.name ?? argument}`] : [],
  );
  const notes = [
    ...(losses.length > 0 ? [`rows left out, as not all series have them: ${losses.join(", ")}`] : []),
    ...(index === undefined ? [] : [`equity options are on ${names[index]}`]),
  ];
  // A bare 0 would be taken for an empty cell.
  const cellsOf = (key: number): Spill[number] => byKey.flatMap((rows) => rows.get(key)!.map((value) => value || "0%"));
  return [
    ["Rows", keys.length],
    ["Notes", notes.join("; ") || "none"],
    ...blockRows(blocks),
    [parts[0].dates ? "Date" : "Step", ...names],
    ...keys.map((key) => [key, ...cellsOf(key)]),
  ];
}

const MOST_HISTORIES = 16;

const first = table(
  readJoinable,
  "What CURVE.FIT, EQUITY.DIVIDENDS or VOL.FIT spills for a history; a credit panel or its factor, from " +
    "LMN.CALIBRATE; or a history of indices.",
);
const histories: Record<string, Argument<Joinable | undefined>> = { history1: first };
for (let i = 2; i <= MOST_HISTORIES; i++) histories[`history${i}`] = optional(table(readJoinable, "Another."));

export const joinHistories = defineFunction({
  name: "ESG.JOIN",
  summary:
    "Joins fitted curves, surfaces, credit factors and indices on their common dates, as one history for ESG.FIT.",
  details:
    "Any of the blocks will do, in any order. Each credit panel needs its factor too. Returns the settings Rows, Notes (what was left out) and Blocks, each " +
    "block's frozen rows, then `Date` and a column for each factor. See [Scenarios](../scenarios.md).",
  arguments: histories,
  example: [EXAMPLE_BETAS, EXAMPLE_INDEX],
  heavy: true,
  compute: (values) =>
    joinedSpill(Object.entries(values).flatMap(([argument, factors]) => (factors ? [{ ...factors, argument }] : []))),
});
