import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import type { Cell } from "../../cells/cell";
import { Refusal } from "../../core/errors";
import { splitFields } from "../../worksheet/delimited/csv";
import { markedEncoding, unmarkedUtf16 } from "../../worksheet/delimited/encoding";
import { UsageError } from "../usage-error";
import { type Spelling, toCells } from "./locale";
import { isWorkbook, workbookCells } from "./workbook";
import iconv from "iconv-lite";

/** A text file's characters. A byte-order mark outranks `declared`. */
function decode(bytes: Buffer, declared: string | undefined, warn: (message: string) => void): string {
  if (declared !== undefined && !iconv.encodingExists(declared))
    throw new UsageError(
      `--encoding ${String(declared)} is not known. Use a name such as utf-8, utf-16le or windows-1250.`,
    );
  const known = markedEncoding(bytes) ?? declared ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  const text = iconv.decode(bytes, known ?? "windows-1252");
  if (text.includes("\0")) throw new UsageError("is not a text file. Save it as CSV or as an Excel workbook.");
  if (known === undefined) warn("is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
  else if (text.includes("\ufffd") && !(known === "utf-8" && isUtf8(bytes)))
    throw new UsageError(`holds bytes that are not ${known}. Give the right --encoding, or save it as UTF-8.`);
  return text;
}

export interface FileOptions extends Spelling {
  readonly encoding?: string;
  readonly delimiter?: string;
}

const MOST_MEGABYTES = 400;

/** The cells of `file.csv`, of `book.xlsx!Sheet`, or of standard input for `-`. */
export async function readRange(
  source: string,
  options: FileOptions,
  warn: (message: string) => void,
): Promise<Cell[][]> {
  const [, path = source, place] = (!existsSync(source) && /^(.*?\.\w+)!(.+)$/.exec(source)) || [];
  const name = path === "-" ? "Standard input" : path;
  try {
    const bytes = await bytesOf(path);
    if (isWorkbook(bytes)) return workbookCells(bytes, place);
    if (place !== undefined) throw new UsageError(`is not a workbook, so it has no ${place}. Leave that out.`);
    const text = decode(bytes, options.encoding, (message) => warn(`${name} ${message}`));
    if (text.trim() === "") throw new UsageError("is empty.");
    const { eachRow, delimiter } = splitFields(text, options.delimiter, askForDelimiter);
    return trimmed(toCells(eachRow, delimiter, options));
  } catch (error) {
    throw error instanceof UsageError || error instanceof Refusal ? new UsageError(`${name}: ${error.message}`) : error;
  }
}

function askForDelimiter(line: string): never {
  throw new UsageError(
    `"${line}" may be two numbers, or one with a decimal comma. Give --delimiter "," for two, or --delimiter ";" for one.`,
  );
}

function enforceBytes(size: number): void {
  if (size > MOST_MEGABYTES * 1e6) throw new UsageError(`is past the limit of ${MOST_MEGABYTES} MB. Split it.`);
}

async function standardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    enforceBytes((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function bytesOf(path: string): Promise<Buffer> {
  if (path === "-") return standardInput();
  try {
    enforceBytes((await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new UsageError("there is no such file. For text that starts with @, write @@.");
    throw code ? new UsageError(`cannot be read (${code}). Name a file that you may open.`) : error;
  }
}

/** Without the empty rows and columns at the end, which an argument that takes a range would refuse. */
function trimmed(rows: Cell[][]): Cell[][] {
  for (const row of rows) while (row.at(-1) === null) row.pop();
  while (rows.length > 1 && rows.at(-1)!.length === 0) rows.pop();
  return rows;
}
