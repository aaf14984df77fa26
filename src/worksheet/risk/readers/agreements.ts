import { type Argument, optional, table } from "../../../cells/arguments";
import { type Grid, quoted } from "../../../cells/cell";
import { parseLabel } from "../../../cells/labels";
import { parseAmount } from "../../../cells/number-text";
import { quantity } from "../../../cells/quantities";
import { choice, orBlank, type Reader, text, unreadable } from "../../../cells/reader";
import { tableReader } from "../../../cells/table/table";
import { parseWhen } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import { tenorYears } from "../../../core/time/timeline";
import { type Agreement, nameKey } from "../../../core/xva/simulation";
import { TRADE_COLUMNS } from "./trade-columns";

const LONGEST_MARGIN_DAYS = 366;

const amount = quantity({ noun: "an amount", example: "1e6", min: 0, max: 1e18 });
const never = choice(["none"], { none: ["never", "infinite", "infinity", "inf", "unlimited", "one-way"] });

const threshold: Reader<number> = {
  accepts: "an amount, such as 0 or 1e6, or none if that side never posts",
  read(cell) {
    if (typeof cell === "string" && never.recognises!(cell)) return Infinity;
    if (cell === null || (typeof cell === "string" && !parseAmount(cell))) throw unreadable(cell, threshold.accepts);
    return amount.read(cell);
  },
};

/** In years. */
const marginPeriod: Reader<number> = {
  accepts: `whole calendar days up to ${LONGEST_MARGIN_DAYS}, such as 14, or a tenor, such as 2W or 10BD`,
  read(cell) {
    const when = parseWhen(cell);
    if (when?.kind === "tenor" && tenorYears(when) >= 0 && tenorYears(when) <= 1) return tenorYears(when);
    const days = when?.kind === "years" ? when.years : NaN;
    if (Number.isInteger(days) && days >= 0 && days <= LONGEST_MARGIN_DAYS) return days / 365;
    throw unreadable(cell, marginPeriod.accepts);
  },
};

const readRows = tableReader({
  columns: {
    "Netting set": { synonyms: ["Netting", "Netting set id", "Set"], required: true },
    Counterparty: TRADE_COLUMNS.Counterparty,
    Threshold: { synonyms: ["Counterparty threshold", "Their threshold", "Threshold receive"], required: true },
    "Own threshold": {
      synonyms: ["Our threshold", "Bank threshold", "Threshold own", "Threshold us", "Threshold pay"],
    },
    MTA: { synonyms: ["Minimum transfer", "Minimum transfer amount", "Min transfer"] },
    "Margin period": {
      synonyms: [
        "Margin period (days)",
        "Margin period of risk",
        "MPOR",
        "MPOR (days)",
        "Cure period",
        "Close-out period",
      ],
    },
    "Initial margin": {
      synonyms: ["Independent amount", "IM", "IA"],
      refusal: "has a column of initial margin, which is not modelled. Take it out.",
    },
    Haircut: { refusal: "has a column of haircuts, which are not modelled. Take it out." },
    "Own MTA": {
      synonyms: ["Our MTA", "Bank MTA", "MTA pay", "MTA receive"],
      refusal: "has an MTA for each side. Add each to its side's threshold, and take the columns out.",
    },
  },
  settings: {},
  headless: [["Netting set", "Threshold", "Own threshold", "MTA", "Margin period"]],
  prefersDown: true,
  // Above the header these are refused as stray terms, with the column that they need.
  restated: ["Margin period", "Margin period (days)", "Margin period of risk"],
});

interface AgreementRow extends Agreement {
  readonly name: string;
  /** Unset if it serves every counterparty that has a set of that name. */
  readonly counterparty: string | undefined;
  readonly place: string;
}

/** By `agreementKey`. */
export type Agreements = ReadonlyMap<string, AgreementRow>;

export function agreementKey(nettingSet: string, counterparty = ""): string {
  return `${nameKey(nettingSet)}\n${nameKey(counterparty)}`;
}

export function agreementFor(agreements: Agreements, nettingSet: string, counterparty: string): Agreement | undefined {
  return agreements.get(agreementKey(nettingSet, counterparty)) ?? agreements.get(agreementKey(nettingSet));
}

/** Words that would otherwise pass for a title or a note, and the column without which they do nothing. */
const STRAY_TERMS = [
  ["Own threshold", /^(ownthreshold|twoway|2way)$/],
  ["MTA", /^(mta|minimumtransfer(amount)?)$/],
  ["Margin period", /^(marginperiod(ofrisk)?|mpor)(days)?$/],
] as const;

function readAgreements(grid: Grid): Agreements {
  const rows = readRows(grid);
  const says = (words: RegExp): boolean =>
    grid.some((row) => row.some((cell) => words.test(parseLabel(String(cell)).key)));
  for (const [label, words] of STRAY_TERMS)
    if (!rows.find(label) && says(words))
      throw new BadInput(`speaks of a term that needs the column ${label}. Add that, with a value in each row.`);
  const thresholds = rows.column("Threshold").read(threshold);
  const ownThresholds = rows.find("Own threshold")?.read(threshold);
  const transfers = rows.find("MTA")?.read(orBlank(amount));
  const periods = rows.find("Margin period")?.read(orBlank(marginPeriod));
  const agreements = new Map<string, AgreementRow>();
  const counterparties = rows.find("Counterparty")?.read(orBlank(text));
  for (const [row, name] of rows.column("Netting set").read(text).entries()) {
    const counterparty = counterparties?.[row];
    const key = agreementKey(name, counterparty);
    const [place, earlier] = [rows.place(row), agreements.get(key)];
    if (earlier) throw new BadInput(`${quoted(name)} is in ${earlier.place} too. Give a netting set one row.`, place);
    agreements.set(key, {
      name,
      counterparty,
      place,
      threshold: thresholds[row],
      ownThreshold: ownThresholds?.[row] ?? Infinity,
      minimumTransfer: transfers?.[row] ?? 0,
      marginPeriod: periods?.[row] ?? 0,
    });
  }
  return agreements;
}

export const agreementsArgument: Argument<Agreements | undefined> = optional(
  table(
    readAgreements,
    "A row per collateralised netting set: Netting set, Threshold, Own threshold (none if only the counterparty " +
      "posts), MTA, Margin period (calendar days). Add Counterparty if several use one name for a set.",
  ),
);
