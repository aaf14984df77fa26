import { readdirSync, readFileSync } from "node:fs";

export const TUTORIALS = readdirSync("docs/tutorials").map((file) => file.replace(/\.md$/, ""));

/** A cell in bold, the block that goes in it, and the table or the figure that the page says it gives. */
const STEP = /\*\*([A-Z]+\d+)\*\*.*\n\n```text\n([^`]*)\n```(?:\n\nIt gives(?: (\S+)\.|:\n\n((?:\|.*\n)+)))?/g;

export function stepsOf(tutorial: string) {
  return [...readFileSync(`docs/tutorials/${tutorial}.md`, "utf8").matchAll(STEP)].map(
    ([, at, text, figure, table]) => ({
      at,
      text,
      shown: figure
        ? [[figure]]
        : table
            ?.trim()
            .split("\n")
            .filter((line) => !/^\| -/.test(line))
            .map((line) =>
              line
                .split("|")
                .slice(1, -1)
                .map((cell) => cell.trim()),
            ),
    }),
  );
}

/** The first rows of a result, with each number written to the digits of the text in its place. */
export function writtenAs(shown: string[][], result: readonly (readonly unknown[])[]) {
  return shown.map((texts, row) =>
    texts.map((text, column) => {
      const cell = result[row]?.[column] ?? "";
      if (typeof cell !== "number") return String(cell);
      const digits = text.match(/\.(\d+)/)?.[1].length ?? 0;
      const style = text.endsWith("%") ? "percent" : "decimal";
      return cell.toLocaleString("en-US", { style, minimumFractionDigits: digits, maximumFractionDigits: digits });
    }),
  );
}
