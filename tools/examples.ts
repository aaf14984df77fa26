import { type Cell, type Grid, type Spill, toGrid } from "../src/cells/cell";
import { runToEnd } from "../src/core/task";
import { catalogue } from "../src/worksheet/catalogue";
import type { WorksheetFunction } from "../src/worksheet/define";
import { succeeded } from "../src/runtime/job";

/** The catalogue, grouped by what stands before the dot. */
export function byPrefix(): Map<string, WorksheetFunction[]> {
  const groups = new Map<string, WorksheetFunction[]>();
  for (const description of catalogue) {
    const [prefix] = description.name.split(".");
    groups.set(prefix, [...(groups.get(prefix) ?? []), description]);
  }
  return groups;
}

export function runExample(
  description: WorksheetFunction,
  args: readonly (Cell | Grid)[] = description.example,
): Spill {
  return succeeded(runToEnd(description.run(Array.from(args, toGrid)))).spill;
}
