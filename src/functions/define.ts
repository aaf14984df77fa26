import type { Argument } from "../cells/arguments";
import type { Cell, Grid, Spill } from "../cells/cell";
import { finishSpill } from "../cells/spill";
import { located } from "../core/errors";
import type { Task } from "../core/task";
import type { Runnable } from "../runtime/job";

type Arguments = Readonly<Record<string, Argument<unknown>>>;
type ValuesOf<A extends Arguments> = { readonly [Name in keyof A]: ReturnType<A[Name]["read"]> };

/** The one description of a function. Excel's metadata, the reference and the pane all come from it. */
interface Description<A extends Arguments> {
  readonly name: string;
  /** One or two sentences, which Excel shows as the formula is typed. */
  readonly summary: string;
  /** What else the reference should say: what is returned, units, conventions. Markdown. */
  readonly details?: string;
  /** In the order of the formula. */
  readonly arguments: A;
  /** The arguments of a call that works. The reference shows it with its result, and tests run it. */
  readonly example: readonly (Cell | Grid)[];
  /** True if a call can take many milliseconds. It then goes to a worker. */
  readonly heavy?: boolean;
}

interface Definition<A extends Arguments> extends Description<A> {
  compute(values: ValuesOf<A>): number | Spill | Task<Spill>;
}

export type WorksheetFunction = Description<Arguments> & Runnable;

const OMITTED: Grid = [[null]];

export function defineFunction<A extends Arguments>(definition: Definition<A>): WorksheetFunction {
  const { name, summary, details, example, heavy } = definition;
  const entries = Object.entries(definition.arguments);

  function* run(grids: readonly Grid[]): Task<Spill> {
    const values: Record<string, unknown> = {};
    for (let i = 0; i < entries.length; i++) {
      const [argumentName, argument] = entries[i];
      try {
        values[argumentName] = argument.read(grids[i] ?? OMITTED, argumentName);
      } catch (error) {
        throw located(error, argumentName);
      }
    }
    const result = definition.compute(values as ValuesOf<A>);
    return finishSpill(typeof result === "number" ? [[result]] : Array.isArray(result) ? result : yield* result);
  }

  const argumentNames = Object.keys(definition.arguments);
  return { name, summary, details, example, heavy, arguments: definition.arguments, argumentNames, run };
}

/** `CURVE.ZERO(curve, maturity*, [options])`: a star marks what takes a range, and brackets what is optional. */
export function signatureOf({ name, arguments: args }: WorksheetFunction): string {
  const marked = Object.entries(args).map(([argument, { kind, optional }]) => {
    const starred = kind === "each" ? `${argument}*` : argument;
    return optional ? `[${starred}]` : starred;
  });
  return `${name}(${marked.join(", ")})`;
}
