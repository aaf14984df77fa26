import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UsageError } from "../usage-error";

const MARKS: readonly [encoding: string, bytes: readonly number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;

/** A text file's characters. A byte-order mark outranks `declared`. */
export function decode(bytes: Buffer, declared: string | undefined, warn: (message: string) => void): string {
  if (declared !== undefined && !iconv.encodingExists(declared))
    throw new UsageError(
      `--encoding ${String(declared)} is not known. Use a name such as utf-8, utf-16le or windows-1250.`,
    );
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const known = marked ?? declared ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  const text = iconv.decode(bytes, known ?? "windows-1252");
  if (text.includes("\0")) throw new UsageError("is not a text file. Save it as CSV or as an Excel workbook.");
  if (known === undefined) warn("is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
  else if (text.includes("\ufffd") && !(known === "utf-8" && isUtf8(bytes)))
    throw new UsageError(`holds bytes that are not ${known}. Give the right --encoding, or save it as UTF-8.`);
  return text;
}

/** Digits and Latin letters have a zero byte in UTF-16, and other encodings have none. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 8) return "utf-16le";
  return zerosAt(0) > sample.length / 8 ? "utf-16be" : undefined;
}
