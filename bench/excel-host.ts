import type { Argument, Result } from "./workload";

type Implementation = (...args: unknown[]) => Promise<Result>;
export type WorksheetFunction = (args: readonly Argument[]) => Promise<Result>;

/** What functions.json holds. */
export interface Metadata {
  readonly functions: readonly { readonly id: string; readonly name: string; readonly parameters: unknown[] }[];
}

class CellError extends Error {
  constructor(code: string, message: string) {
    super(`${code} ${message}`);
  }
}

/** Stands in for Excel. Once functions.js has run, what this returns finds a function, to be called as Excel calls it. */
export function hostFunctions(): (metadata: Metadata, name: string) => WorksheetFunction {
  const implementations = new Map<string, Implementation>();
  Object.assign(globalThis, {
    CustomFunctions: {
      Error: CellError,
      ErrorCode: { invalidValue: "#VALUE!", notAvailable: "#N/A" },
      associate: (id: string, implementation: Implementation) => implementations.set(id, implementation),
    },
  });
  const asRange = (arg: Argument | undefined): unknown =>
    arg === undefined ? null : Array.isArray(arg) ? arg : [[arg]];
  return ({ functions }, name) => {
    const entry = functions.find((candidate) => candidate.name === name);
    const implementation = entry && implementations.get(entry.id);
    if (!implementation) throw new Error(`dist/functions.js has no ${name}.`);
    return (args) => implementation(...entry.parameters.map((_, i) => asRange(args[i])), {});
  };
}
