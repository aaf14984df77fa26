import { BadInput } from "../../../core/errors";
import { type Cell, type Grid, isBlankOrZero, type Spill } from "../../../cells/cell";
import { labelKey, listed } from "../../../cells/labels";

const BLOCK_KINDS = [
  "rates",
  "dividends",
  "equityVol",
  "capVol",
  "swaptionVol",
  "fxVol",
  "inflationVol",
  "credit",
] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

/** A curve, a surface or a credit panel, whose coefficients are series named `block.coefficient`. */
export interface Block {
  /** The kind, with a number after it from the second of that kind on. */
  readonly name: string;
  readonly kind: BlockKind;
  /** What stays fixed while the series move, as the function that fitted the block writes and reads it. */
  readonly frozen: Grid;
}

export function seriesName(block: Block, coefficient: string): string {
  return `${block.name}.${coefficient}`;
}

export function blockOf(blocks: readonly Block[], series: string): Block | undefined {
  return blocks.find((block) => series.startsWith(seriesName(block, "")));
}

/** A row from its first cell that is not empty. */
export function fromLabel(row: readonly Cell[]): readonly Cell[] {
  return row.slice(
    Math.max(
      row.findIndex((cell) => !isBlankOrZero(cell)),
      0,
    ),
  );
}

const NO_BLOCKS = "none";

/** The setting Blocks, then each block's frozen rows after its name. */
export function blockRows(blocks: readonly Block[]): Spill {
  return [
    ["Blocks", blocks.map(({ name }) => name).join(", ") || NO_BLOCKS],
    ...blocks.flatMap(({ name, frozen }) => frozen.map((row) => [name, ...row.map((cell) => cell ?? "")])),
  ];
}

/** Settings have one value, and a table under them is as wide as its header. Past that, a 0 is an empty cell. */
function withoutPadding(rows: Grid): Grid {
  let width = 2;
  return rows.map((row) =>
    row.slice(0, (width = Math.max(width, row.findLastIndex((cell) => !isBlankOrZero(cell)) + 1))),
  );
}

/** The blocks that the setting Blocks lists, if the table has it. Their rows are blanked out of `rest`. */
export function splitBlocks(grid: Grid): { blocks: Block[]; rest: Grid } | undefined {
  const rows = grid.map(fromLabel);
  const setting = rows.findIndex(([label, list]) => labelKey(label) === "blocks" && typeof list === "string");
  if (setting < 0) return undefined;
  const names = String(rows[setting][1])
    .split(/[\s,]+/)
    .filter((name) => name !== NO_BLOCKS);
  const blocks = [...new Set(names)].map((name): Block => {
    const kind = BLOCK_KINDS.find((known) => known === name.replace(/\d+$/, ""));
    if (!kind) throw new BadInput(`lists ${name.slice(0, 40)}, which is none of ${listed(BLOCK_KINDS)}.`, "Blocks");
    const frozen = withoutPadding(rows.filter(([label]) => label === name).map((row) => row.slice(1)));
    if (frozen.length === 0) throw new BadInput(`lacks the rows of its block ${name}. Select all that was spilled.`);
    return { name, kind, frozen };
  });
  const isOwn = (r: number): boolean => r === setting || names.includes(String(rows[r][0]));
  return { blocks, rest: grid.map((row, r) => (isOwn(r) ? row.map(() => null) : row)) };
}
