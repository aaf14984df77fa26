import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runInThisContext } from "node:vm";
import type { Argument, Result } from "./workload";

type Implementation = (...args: unknown[]) => Promise<Result>;
interface Metadata {
  readonly functions: readonly { readonly id: string; readonly name: string; readonly parameters: unknown[] }[];
}

const DIST = resolve(__dirname, "../dist");

class CellError extends Error {
  constructor(code: string, message: string) {
    super(`${code} ${message}`);
  }
}

/** A function of the built add-in, called as Excel calls it. With no Worker in sight, it computes in this thread. */
export function loadFunction(name: string): (args: readonly Argument[]) => Promise<Result> {
  const implementations = new Map<string, Implementation>();
  Object.assign(globalThis, {
    self: globalThis,
    location: new URL("https://localhost/functions.js"),
    CustomFunctions: {
      Error: CellError,
      ErrorCode: { invalidValue: "#VALUE!", notAvailable: "#N/A" },
      associate: (id: string, implementation: Implementation) => implementations.set(id, implementation),
    },
  });
  const script = resolve(DIST, "functions.js");
  runInThisContext(readFileSync(script, "utf8"), { filename: script });

  const { functions } = JSON.parse(readFileSync(resolve(DIST, "functions.json"), "utf8")) as Metadata;
  const entry = functions.find((candidate) => candidate.name === name);
  const implementation = entry && implementations.get(entry.id);
  if (!implementation) throw new Error(`dist/functions.js has no ${name}.`);
  const asRange = (arg: Argument | undefined): unknown =>
    arg === undefined ? null : Array.isArray(arg) ? arg : [[arg]];
  return (args) => implementation(...entry.parameters.map((_, i) => asRange(args[i])), {});
}
