import type { Spill } from "../src/cells/cell";
import type { Fields } from "../src/cells/reader";
import { Refusal } from "../src/core/errors";
import type { WorksheetFunction } from "../src/worksheet/define";
import { byPrefix, runExample } from "./examples";

/** Longer text in a result is a message, and free to change. */
const LONGEST_LABEL = 30;

function optionFacts(options: Fields): string[] {
  return Object.entries(options).flatMap(([name, { reader, fallback, synonyms = [] }]) => [
    ...[name, ...synonyms].map((spelling) => `option ${spelling}`),
    ...(reader.choices ?? []).map((choice) => `option ${name}=${choice}`),
    ...(fallback === undefined ? [] : [`option ${name} defaults to ${fallback}`]),
  ]);
}

function shape(spill: Spill): string {
  const labelsOf = (row: Spill[number]): string =>
    row.map((cell) => (typeof cell === "string" && cell.length <= LONGEST_LABEL ? cell : "")).join("|");
  const labels = spill.flatMap((row, r) => (/[^|]/.test(labelsOf(row)) ? [`${r + 1}:${labelsOf(row)}`] : []));
  return [`${spill.length}x${spill[0].length}`, ...labels].join(" ");
}

/** The shape and labels of the example's result, and of each other output that the example can give. */
function resultFacts(description: WorksheetFunction): string[] {
  const args = Object.values(description.arguments);
  const at = args.findIndex(({ options }) => options);
  const given = description.example[at];
  const others = typeof given === "string" ? given.replace(/output=[^;]*/, "") : "";
  const outputs = (args[at]?.options?.output?.reader.choices ?? []).flatMap((output) => {
    const example = Object.assign([...description.example], { [at]: `${others}; output=${output}` });
    try {
      return [`output=${output} spills ${shape(runExample(description, example))}`];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  return [`spills ${shape(runExample(description))}`, ...outputs];
}

function facts(description: WorksheetFunction): string[] {
  const argumentFacts = Object.entries(description.arguments).flatMap(([name, { kind, optional, options }], i) => [
    `argument ${i + 1} is ${name}`,
    ...(optional ? [`argument ${i + 1} is optional`] : []),
    ...(kind === "each" ? [`argument ${i + 1} takes a range`] : []),
    ...(options ? optionFacts(options) : []),
  ]);
  const args = Object.values(description.arguments);
  const required = args.findLastIndex(({ optional }) => !optional) + 1;
  const counts = Array.from({ length: args.length - required + 1 }, (_, i) => `works with ${required + i} arguments`);
  return [...argumentFacts, ...counts, ...resultFacts(description)].map((fact) => `${description.name} ${fact}`);
}

/** What formulas may rely on, a fact a line, by file name in test/surface. A fact once recorded must stay true. */
export function surfaceFacts(): Map<string, string[]> {
  return new Map(
    [...byPrefix()].map(([prefix, functions]) => [`${prefix.toLowerCase()}.txt`, functions.flatMap(facts)]),
  );
}
