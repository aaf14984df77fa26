import { withOwnOptions, type Argument } from "../cells/arguments";
import { asksForInspection, Inspection, largestChange, type OptionValues } from "../cells/audit";
import { CallRecord } from "../cells/call-record";
import { type Cell, finishSpill, type Grid, type Results, type Spill } from "../cells/cell";
import { located, Refusal } from "../core/errors";
import { silently, type Task } from "../core/task";
import type { Runnable } from "../runtime/job";

type Arguments = Readonly<Record<string, Argument<unknown>>>;
type ValuesOf<A extends Arguments> = { readonly [Name in keyof A]: ReturnType<A[Name]["read"]> };

/**
 * How the numbers under a label are shown. A `time` is years or a date, and a `level` is in the unit of its own row,
 * as in a fan of several series.
 */
export type ResultKind = "date" | "time" | "rate" | "amount" | "level" | "number";
/** By label. `Result` stands for a default result that has no label, and `*` for every figure that is not named. */
export type ResultKinds = Readonly<Record<string, ResultKind>>;

/** Takes the first rows of a long result as they are made. The call returns the rest. */
export type RowWriter = (rows: Spill) => void;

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
  /** True if, given a `RowWriter`, it has no limit on the cells of its result. */
  readonly streams?: boolean;
  /** Only for labels that result-formats.ts would take for something else. */
  readonly formats?: ResultKinds;
}

interface Definition<A extends Arguments> extends Description<A> {
  compute(values: ValuesOf<A>, write?: RowWriter): number | Results | Task<Results>;
}

export type WorksheetFunction = Description<Arguments> &
  Runnable & { run(grids: readonly Grid[], write?: RowWriter): Task<Results> };

const OMITTED: Grid = [[null]];

export function defineFunction<A extends Arguments>(described: Definition<A>): WorksheetFunction {
  const definition = { ...described, arguments: withOwnOptions(described.arguments) };
  const { name, summary, details, example, heavy, streams, formats, arguments: args } = definition;
  const entries = Object.entries(definition.arguments);

  const optionsAt = entries.findIndex(([, { kind }]) => kind === "options");

  function* calculate(
    grids: readonly Grid[],
    record: CallRecord,
    options: OptionValues | undefined,
    inspection?: Inspection,
    write?: RowWriter,
  ): Task<Results> {
    const values: Record<string, unknown> = {};
    for (let i = 0; i < entries.length; i++) {
      const [argumentName, argument] = entries[i];
      try {
        record.argument = argumentName;
        const grid = grids[i] ?? OMITTED;
        const value =
          (options && (i === optionsAt ? options : argument.readUnder?.(grid, options))) ||
          argument.read(grid, argumentName);
        values[argumentName] = inspection ? inspection.watched(argumentName, value) : value;
      } catch (error) {
        throw located(error, argumentName);
      }
    }
    record.argument = undefined;
    inspection?.refuseUnread();
    try {
      const result = definition.compute(values as ValuesOf<A>, write && ((rows) => write(finishSpill(rows) as Spill)));
      const results = typeof result === "number" ? [[result]] : Array.isArray(result) ? result : yield* result;
      record.close();
      inspection?.refuseUnread();
      return finishSpill(results);
    } catch (error) {
      throw isOfAnOption(error) ? located(error, entries[optionsAt][0]) : error;
    }
  }

  /** The core names a trade's term, and does not know whether it came as an argument, an option or a column. */
  function isOfAnOption(error: unknown): boolean {
    const place = error instanceof Refusal ? error.places[0] : undefined;
    return place !== undefined && !(place in args) && place in (entries[optionsAt]?.[1].options ?? {});
  }

  function* inspect(grids: readonly Grid[], options: OptionValues): Task<Results> {
    const tables = new Map(
      entries.flatMap(([key, { kind }], i) => (kind === "table" ? [[key, grids[i] ?? OMITTED] as const] : [])),
    );
    const argument = entries[optionsAt][1];
    const given = new Set(argument.optionsIn!(grids[optionsAt]));
    const under = (inspection: Inspection): Task<Results> =>
      inspection.record.drive(
        calculate(grids, inspection.record, inspection.optionsFor(argument.options!, given), inspection),
      );
    const inspection = new Inspection(options, tables, 1);
    const results = yield* under(inspection);
    if (!inspection.auditor) return results;
    let change: number | string | undefined;
    try {
      if (inspection.auditor.hasGrid)
        change = largestChange(results, yield* silently(under(new Inspection(options, tables, 2))));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      change = `not known: ${error.message}`;
    }
    return finishSpill(inspection.table(change));
  }

  /** Undefined if they are refused, which is said once the arguments before them have been read. */
  function optionsIn(grids: readonly Grid[]): OptionValues | undefined {
    try {
      return optionsAt < 0
        ? undefined
        : (entries[optionsAt][1].read(grids[optionsAt] ?? OMITTED, "options") as OptionValues);
    } catch {
      return undefined;
    }
  }

  function run(grids: readonly Grid[], write?: RowWriter): Task<Results> {
    const options = optionsIn(grids);
    if (options && asksForInspection(options)) return inspect(grids, options);
    const record = new CallRecord();
    return record.drive(calculate(grids, record, options, undefined, write));
  }

  const argumentNames = Object.keys(definition.arguments);
  const ranges = entries.map(([, { kind }]) => kind === "each");
  return { name, summary, details, example, heavy, streams, formats, arguments: args, argumentNames, ranges, run };
}

/** `CURVE.ZERO(curve, maturity*, [options])`: a star marks what takes a range, and brackets what is optional. */
export function signatureOf({ name, arguments: args }: WorksheetFunction): string {
  const marked = Object.entries(args).map(([argument, { kind, optional }]) => {
    const starred = kind === "each" ? `${argument}*` : argument;
    return optional ? `[${starred}]` : starred;
  });
  return `${name}(${marked.join(", ")})`;
}
