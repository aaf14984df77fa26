import Papa from "papaparse";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Cell } from "../cells/cell";
import { didYouMean, Vocabulary } from "../cells/labels";
import { LIMITS } from "../cells/limits";
import { nodeEngine } from "../node/engine";
import { Engine } from "../runtime/engine";
import type { Outcome, Progress } from "../runtime/job";
import { catalogue } from "../worksheet/catalogue";
import type { RowWriter, WorksheetFunction } from "../worksheet/define";
import { nameFinder } from "../worksheet/delimited/names";
import { type FileOptions, readRange } from "./files/range-file";
import { printable } from "./formats";
import { UsageError } from "./usage-error";

/** A call that ends sooner shows nothing. */
const QUIET_MS = 1000;
/** Between redraws on a terminal, and between lines in a log. */
const GAP_MS = { terminal: 200, log: 5000 };

export function progressLine(
  name: string,
  stream: Pick<NodeJS.WriteStream, "isTTY" | "write">,
): { readonly show: (progress: Progress) => void; end(): void } {
  let due = Date.now() + QUIET_MS;
  let isShown = false;
  return {
    show({ fraction }) {
      if (Date.now() < due) return;
      due = Date.now() + (stream.isTTY ? GAP_MS.terminal : GAP_MS.log);
      isShown = true;
      const text = `${name} ${Math.floor(100 * fraction)}%`;
      stream.write(stream.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    end: () => void (isShown && stream.isTTY && stream.write("\r\x1b[K")),
  };
}

/**
 * For a call with a very large table, which every thread holds. Left alone, V8 lets each heap grow to four times what
 * it holds before it collects, and never collects in this thread, which now only waits. It also takes each counterparty's
 * trades for long-lived, so that only a collection of the whole table would free them.
 */
function spareMemory(): void {
  setFlagsFromString("--heap-growing-percent=20");
  setFlagsFromString("--no-allocation-site-pretenuring");
  setFlagsFromString("--expose-gc");
  (runInNewContext("globalThis.gc") as (() => void) | undefined)?.();
}

export interface CallFlags extends FileOptions {
  readonly workers?: number;
  readonly quiet?: boolean;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;

export function commandFunction(name: string): WorksheetFunction {
  const found = catalogue.find((candidate) => candidate.name === name.toUpperCase());
  if (found) return found;
  const nearest = new Vocabulary(catalogue.map((known) => [known.name, []])).nearest(name);
  throw new UsageError(`There is no function named ${name}.${didYouMean(nearest)} "numeraire functions" lists them.`);
}

/** @param write Takes all but the last rows of a result that is too long to hold. */
export async function callCommand(
  name: string,
  words: readonly string[],
  flags: CallFlags,
  write?: RowWriter,
): Promise<Outcome> {
  const description = commandFunction(name);
  const stray = words.find((word) => word.startsWith("--"));
  if (stray) throw new UsageError(`${stray} is not a flag. A function's options are one argument: "name=value; …".`);
  const args: (Cell | Cell[][])[] = [];
  for (const word of words) await argumentOf(word, flags).then((argument) => args.push(argument));

  const isLarge = args.some((argument) => Array.isArray(argument) && argument.length > LIMITS.rows.most);
  const progress = flags.quiet ? undefined : progressLine(description.name, process.stderr);
  let writeFault: Error | undefined;
  const writeRows: RowWriter = (rows) => {
    try {
      write!(rows);
    } catch (error) {
      throw (writeFault = error as Error);
    }
  };
  const engine =
    description.streams && write
      ? new Engine([{ ...description, run: (grids) => description.run(grids, writeRows) }], {
          cellLimit: LIMITS.fileCells,
        })
      : nodeEngine(flags.workers, LIMITS.fileCells);
  // The engine has its own copy, and a large book should not be held twice.
  const call = engine.call(description.name, args.splice(0), progress?.show);
  // Later, since this frame may still hold the arguments.
  if (isLarge) setImmediate(spareMemory);
  const outcome = await call.outcome;
  progress?.end();
  if (writeFault) throw writeFault;
  return outcome;
}

async function argumentOf(word: string, flags: CallFlags): Promise<Cell | Cell[][]> {
  if (word.startsWith("@@")) return word.slice(1);
  if (word.startsWith("@")) return readRange(word.slice(1), flags, (message) => console.error(printable(message)));
  if (!/^\{.*\}$/s.test(word)) return cellOf(word);
  const rows = word.slice(1, -1).replace(/"[^"]*"|;/g, (part) => (part === ";" ? "\n" : part));
  const tight = rows.replace(/(^|[,\n]) +(?=")/g, "$1");
  const namesIn = nameFinder();
  return Papa.parse<string[]>(tight, { delimiter: ",", newline: "\n" }).data.map((row) => {
    const isName = namesIn(row);
    return row.map((field, column) => (isName(column) ? field : cellOf(field)));
  });
}

function cellOf(word: string): Cell {
  return NUMBER.test(word.trim()) ? Number(word) : word;
}
