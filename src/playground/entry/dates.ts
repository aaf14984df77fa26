import { type DateOrder, orderProvedBy } from "../../worksheet/delimited/spelling";
import type { EnteredValue, TextReading } from "./reading";
import type { Region } from "./region";

const TIME = /(?:^|,? |T)(\d\d?):([0-5]\d)(?::([0-5]\d))?(?: ?([ap])m)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
/** With points and a short year it takes two digits each, or a section's number such as 1.2.10 would be a date. */
const NUMERIC = /^(?!\d\.\d\d?\.\d\d$|\d\d\.\d\.\d\d$)(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_FIRST = /^(?<day>\d\d?)\.?[-/ ]?(?<month>\p{L}{3,})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/u;
const MONTH_FIRST = /^(?<month>\p{L}{3,})\.?[-/ ](?<day>\d\d?)(?:, ?|[-/ ])(?<year>\d{4}|\d\d)$/u;

/** Excel would take a maturity in 35 for 1935. */
const FIRST_SHORT_YEAR = 1980;
const DAY_MS = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Before it, Excel counts a 29 February that never was. */
const FIRST_SERIAL = 61;
/** The month in letters shows how the date was read. */
const NAMED_FORMAT = "d-mmm-yyyy";

function fullYear(text: string): number {
  if (text.length > 2) return Number(text);
  return 1900 + Number(text) + (1900 + Number(text) < FIRST_SHORT_YEAR ? 100 : 0);
}

function timeEntry([, hours, minutes, seconds, half]: (string | undefined)[]): Required<EnteredValue> | undefined {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  if (Number(hours) > (half ? 12 : 23)) return undefined;
  const value = (3600 * hour + 60 * Number(minutes) + Number(seconds ?? 0)) / 86_400;
  return { value, format: seconds ? "hh:mm:ss" : "hh:mm" };
}

/** Reads such as `09/10/2026`, `15-Jan-27`, `Jan 15, 2027` and `2027-01-15 14:30`. */
export function dateReading(text: string, { months, dates }: Region): TextReading<DateOrder> | undefined {
  const clock = TIME.exec(text);
  const time = clock ? timeEntry(clock) : undefined;
  const date = text.slice(0, clock?.index);
  if (clock && !time) return undefined;
  const certain = (entry: EnteredValue | undefined): TextReading<DateOrder> | undefined =>
    entry && { isAmbiguous: false, read: () => entry };

  function dated(year: string, month: number, day: number, format: string): EnteredValue | undefined {
    const utc = new Date(Date.UTC(fullYear(year), month - 1, day));
    const serial = utc.getTime() / DAY_MS + SERIAL_OF_1970;
    if (utc.getUTCMonth() !== month - 1 || utc.getUTCFullYear() !== fullYear(year) || serial < FIRST_SERIAL)
      return undefined;
    return time
      ? { value: serial + Number(time.value), format: `${format} ${time.format}` }
      : { value: serial, format };
  }

  if (date === "") return certain(time);
  const iso = YEAR_FIRST.exec(date);
  if (iso) return certain(dated(iso[1], Number(iso[3]), Number(iso[4]), "yyyy-mm-dd"));
  const named = (DAY_FIRST.exec(date) ?? MONTH_FIRST.exec(date))?.groups;
  if (named) {
    const start = named.month.toLowerCase();
    const found = months.flatMap((names, month) => (names.some((name) => name.startsWith(start)) ? month + 1 : []));
    return found.length === 1 ? certain(dated(named.year, found[0], Number(named.day), NAMED_FORMAT)) : undefined;
  }

  const numeric = NUMERIC.exec(date);
  // Where the year comes first, 26/09/10 may be in 2026.
  if (!numeric || (!dates && numeric[4].length === 2)) return undefined;
  const [first, second, year] = [Number(numeric[1]), Number(numeric[3]), numeric[4]];
  // Nobody writes the month first between points.
  const proves = orderProvedBy(first, second) ?? (numeric[2] === "." ? "dmy" : undefined);
  const inOrder = (order: DateOrder | undefined): EnteredValue | undefined =>
    order === "mdy" ? dated(year, first, second, NAMED_FORMAT) : dated(year, second, first, NAMED_FORMAT);
  if (!inOrder(proves)) return undefined;
  return { proves, isAmbiguous: !proves && first !== second, read: (order) => inOrder(proves ?? order) };
}
