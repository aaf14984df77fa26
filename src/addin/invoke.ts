/* eslint-disable @typescript-eslint/only-throw-error -- Excel's error type is no Error to TypeScript */
import type { Spill } from "../cells/cell";
import { countedFrom1904, markedAs1904, mayHoldSerials } from "../cells/date-system";
import type { Call } from "../runtime/engine";
import { CANCELLED, type CellError } from "../runtime/job";
import { catalogue } from "../worksheet/catalogue";
import { DATE, GENERAL } from "../worksheet/examples/styles";
import { resultFormats, resultOrigin } from "../worksheet/result-formats";
import { usesDates1904 } from "./date-system";
import { engine } from "./engine";

// The pane is another bundle on the same page. Through these it shares the formulas' workers, cache and date system.
Object.assign(globalThis, { numeraireEngine: engine, numeraireUsesDates1904: usesDates1904 });

/** In characters of JSON. Microsoft's runtime never resends a result of 2 million, whose cell then stays #BUSY!. */
const MOST_CHARACTERS = 1_900_000;
/** A formatted number takes four times the room of a plain one. */
const MOST_FORMATTED_CELLS = 10_000;

const descriptions = new Map(catalogue.map((description) => [description.name, description]));

/**
 * Runs a formula for Excel. Only a `CustomFunctions.Error` keeps its message.
 * @param given The arguments, and then the invocation. Excel's metadata may be a day old, and have more or fewer.
 */
export async function invoke(name: string, given: ArrayLike<unknown>): Promise<unknown[][]> {
  const args: unknown[] = Array.prototype.slice.call(given);
  const invocation = args.pop() as Partial<CustomFunctions.CancelableInvocation>;
  while (args.at(-1) === null) args.pop();
  let call: Call | undefined;
  let isCancelled = false;
  invocation.onCanceled = () => {
    isCancelled = true;
    call?.cancel();
  };
  try {
    const isMarked = mayHoldSerials(args) && (await countsFrom1904());
    if (!isCancelled) call = engine.call(name, isMarked ? markedAs1904(args) : args);
    const { spill, cellErrors = [], error } = (await call?.outcome) ?? CANCELLED;
    if (error) throw excelError(error);
    const cells = await cellsFor(name, args, spill, isMarked);
    for (const placed of cellErrors) cells[placed.row][placed.column] = excelError(placed);
    refuseIfTooLarge(cells);
    return cells;
  } finally {
    // The runtime keeps the handler for good, and with it the arguments and the result.
    invocation.onCanceled = undefined;
  }
}

const countsFrom1904 = (): Promise<boolean> => usesDates1904().catch(({ message }: Error) => refuse(message));

function takesFormattedNumbers(): boolean {
  // Without office.js there is only the runtime of custom functions, which has no context.
  const office = (globalThis as { Office?: Partial<typeof Office> }).Office;
  return office?.context?.requirements?.isSetSupported("CustomFunctionsRuntime", "1.4") ?? false;
}

/** The result in the workbook's date system, with its formats where Excel takes them. */
async function cellsFor(name: string, args: readonly unknown[], spill: Spill, isMarked: boolean): Promise<unknown[][]> {
  const isFormatted = spill.length * spill[0].length <= MOST_FORMATTED_CELLS && takesFormattedNumbers();
  if (!isFormatted && !isMarked && !mayHoldSerials(spill)) return spill;
  const description = descriptions.get(name)!;
  const formats = resultFormats(spill, resultOrigin(description, args[description.argumentNames.indexOf("options")]));
  const is1904 = isMarked || (formats.some((row) => row.includes(DATE)) && (await countsFrom1904()));
  return spill.map((row, r) =>
    row.map((cell, c) => {
      const numberFormat = formats[r][c];
      const basicValue = is1904 ? countedFrom1904(cell, numberFormat === DATE) : cell;
      const isPlain = !isFormatted || typeof cell !== "number" || numberFormat === GENERAL;
      return isPlain ? basicValue : { type: "FormattedNumber", basicValue, numberFormat };
    }),
  );
}

/** So many short cells fit with room to spare, and need not be measured. */
const NEVER_TOO_LARGE = 1000;
const isShort = (cell: unknown): boolean =>
  typeof cell === "string" ? cell.length < 200 : !(cell instanceof CustomFunctions.Error);

function refuseIfTooLarge(cells: readonly unknown[][]): void {
  if (cells.length * cells[0].length <= NEVER_TOO_LARGE && cells.every((row) => row.every(isShort))) return;
  const size = JSON.stringify(cells).length;
  if (size > MOST_CHARACTERS)
    refuse(
      `result: ${(size / 1e6).toFixed(1)} MB is more than Excel takes from a formula, ${MOST_CHARACTERS / 1e6} MB. ` +
        "Ask for less, or right-click this cell, choose Explain this cell, and write the values from the pane.",
    );
}

function refuse(message: string): never {
  throw excelError({ code: "#VALUE!", message });
}

function excelError({ code, message }: CellError): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}
