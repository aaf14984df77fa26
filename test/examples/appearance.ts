import { SSF } from "@e965/xlsx";
import { addressOf } from "../../src/cells/address";
import { type Block, placedCells } from "../../src/worksheet/examples/sheet";
import { STYLES } from "../../src/worksheet/examples/styles";
import { WIDEST_COLUMN } from "../../src/worksheet/examples/widths";

/** Arial's advances in thousandths of its size, from the space to the tilde. */
const ADVANCES = {
  plain:
    "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584",
  bold: "278 333 474 556 556 889 722 238 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 333 333 584 584 584 611 975 722 722 722 722 667 611 778 722 278 556 722 611 833 722 778 667 778 722 667 611 722 667 944 667 667 611 333 278 333 584 556 333 556 611 556 611 556 333 611 611 278 278 556 278 889 611 611 611 611 389 556 333 611 556 778 556 556 500 389 280 389 584",
};
const [plain, bold] = Object.values(ADVANCES).map((list) => list.split(" ").map(Number));
const MARGINS = 4;

/** As a spreadsheet shows it, by a formatter that is not ours. General drops digits to fit, down to a few. */
export function textOf({ value, shows = value, format = "General" }: Block["cells"][number][number]): string {
  if (typeof shows !== "number") return String(shows ?? "");
  return SSF.format(format, format === "General" && !Number.isInteger(shows) ? Number(shows.toPrecision(4)) : shows);
}

function pixelsOf(cell) {
  const { size = 11, bold: isBold } = STYLES[cell.role];
  const advances = [...textOf(cell)].map((letter) => (isBold ? bold : plain)[letter.charCodeAt(0) - 32] ?? 600);
  return MARGINS + (advances.reduce((sum, advance) => sum + advance, 0) * size * 4) / 3000;
}

/** The cells whose text is cut off. Text on the left runs on over empty cells, and a heading over its own band. */
export function clippedCells(blocks: readonly Block[], widths: readonly number[]) {
  const cells = placedCells(blocks);
  const byAddress = new Map(cells.map((cell) => [addressOf(cell), cell]));
  const clipped = cells.filter((cell) => {
    const { row, column, role } = cell;
    const next = (c) => byAddress.get(addressOf({ row, column: c }));
    const isFree = (c) => (role === "heading" ? next(c)?.role === role && !next(c).value : !next(c));
    let room = widths[column];
    if (["title", "note", "caption", "heading"].includes(role))
      for (let c = column + 1; c < column + 40 && isFree(c); c++) room += widths[c] ?? 64;
    return textOf(cell) !== "" && pixelsOf(cell) > room && widths[column] < WIDEST_COLUMN;
  });
  return clipped.map((cell) => `${addressOf(cell)}: ${textOf(cell)}`);
}
