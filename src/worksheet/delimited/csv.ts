import Papa from "papaparse";
import { BadInput } from "../../core/errors";

/** In order of trust: a comma may be a decimal mark, and a tab is hardly ever anything else. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 100_000;
const DECIMAL_COMMA = /^\s*[+-]?\d+(\.\d{3})*(,\d+)?(e[+-]?\d+)?\s*(%|bps?)?\s*$/i;

/** Shows each row of a file to `visit`. A large file's fields are many times its size, and so are never held together. */
export type EachRow = (visit: (fields: string[]) => void) => void;

/** Gives the delimiter of a file whose lines, such as this one, may each be two numbers or one with a decimal comma. */
type InDoubt = (line: string) => string;

/** The fields of delimited text. Empty lines are kept, so that a row's number is its line's. */
export function splitFields(
  text: string,
  declared: string | undefined,
  inDoubt: InDoubt,
): { eachRow: EachRow; delimiter: string } {
  // Some tools end a file with Ctrl+Z, and Excel reads a first line such as `sep=;`.
  // eslint-disable-next-line no-control-regex
  const plain = text.replace(/\r\n?/g, "\n").replace(/\x1a\s*$/, "");
  const hint = /^"?sep=(.)"?[^\n]*/i.exec(plain);
  const body = hint ? plain.slice(hint[0].length) : plain;
  const delimiter = declared ?? hint?.[1] ?? findDelimiter(body.slice(0, SAMPLE_CHARACTERS), inDoubt);
  // A space may follow each delimiter, and would hide a quote from the parser.
  const tight = body.includes(`${delimiter} "`) ? withoutSpaceBeforeQuotes(body, delimiter) : body;
  const eachRow: EachRow = (visit) => {
    let row = 0;
    const step = ({ data, errors }: Papa.ParseStepResult<string[]>): void => {
      row++;
      if (errors.length > 0)
        throw new BadInput(`row ${row} has a quotation mark that is not closed. Mend it, or double it.`);
      visit(data);
    };
    // The fast mode starts by cutting the whole text into lines.
    Papa.parse<string[]>(tight, { delimiter, newline: "\n", step, fastMode: false });
  };
  return { eachRow, delimiter };
}

function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  return text.replace(/( *)"(?:[^"]|"")*"/g, (field: string, spaces: string, at: number) =>
    text[at - 1] === delimiter ? field.slice(spaces.length) : field,
  );
}

function findDelimiter(sample: string, inDoubt: InDoubt): string {
  const lines = sample.replace(/"[^"]*"/g, "_").split("\n");
  const linesWith = DELIMITERS.map((delimiter) => lines.filter((line) => line.includes(delimiter)).length);
  // A title may hold any of them, so a delimiter must be in more than half as many lines as the commonest.
  const most = Math.max(...linesWith);
  const delimiter = DELIMITERS.find((_, i) => linesWith[i] > most / 2) ?? ",";
  const withComma = lines.filter((line) => line.includes(","));
  if (delimiter === "," && most > 0 && withComma.every((line) => DECIMAL_COMMA.test(line)))
    return inDoubt(withComma[0].trim());
  return delimiter;
}
