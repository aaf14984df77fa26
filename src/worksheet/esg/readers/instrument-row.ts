import { quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { GUARDS } from "../../../cells/limits";
import { choice, orBlank, type Reader, text } from "../../../cells/reader";
import { tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { ScenarioCredit } from "../../../core/esg/credit-instruments";
import type { ScenarioMarket } from "../../../core/esg/market";
import { TRADE_KINDS } from "../../../core/products/resolve";
import { isPast, type Timeline, type When } from "../../../core/time/timeline";
import { chooseName } from "../../credit/readers/lmn-table";
import { TRADE_COLUMNS } from "../../risk/readers/trade-columns";
import { parseRateIndex } from "../../shared/rate-index";
import { type Named, seriesCalled } from "./series";

const COLUMNS = {
  ...TRADE_COLUMNS,

  Notional: { synonyms: [...TRADE_COLUMNS.Notional.synonyms, "Units", "Quantity"], isSole: true },
  Underlying: { synonyms: ["Issuer", "Reference entity", "Entity"] },
  Vol: { synonyms: ["Volatility"] },
};
type Label = keyof typeof COLUMNS;

export const readInstrumentRows = tableReader({
  columns: COLUMNS,
  settings: {},
  headless: [],
  limit: GUARDS.scenarioInstruments,
});
export type InstrumentRows = ReturnType<typeof readInstrumentRows>;

/** Those that a scenario's one curve can value, each from one row. */
const RATE_KINDS = TRADE_KINDS.filter(({ needsMarket, joinsRows }) => !needsMarket && !joinsRows);
const POSITION_TYPES = ["call", "put", "index", "cds"] as const;
/** What a market shows, at a maturity that stays the same. */
export const QUOTE_TYPES = [
  "zero rate",
  "swap rate",
  "dividend yield",
  "equity forward",
  "equity vol",
  "cap vol",
  "swaption vol",
  "cds spread",
  "default probability",
  "lambda0",
] as const;
export type QuoteType = (typeof QUOTE_TYPES)[number];

export const instrumentType = choice([...RATE_KINDS.map(({ name }) => name), ...POSITION_TYPES, ...QUOTE_TYPES], {
  ...Object.fromEntries(RATE_KINDS.map(({ name, synonyms }) => [name, synonyms])),
  call: ["equity call"],
  put: ["equity put"],
  index: ["equity", "series"],
  lambda0: ["intensity", "λ0"],
});

/** The market and the calendar on which instruments are struck. */
export interface Today {
  readonly scenario: ScenarioMarket;
  readonly timeline: Timeline;
  readonly named: Named;
}

/** One row of the table, read as its type asks. */
export class InstrumentRow {
  constructor(
    private readonly rows: InstrumentRows,
    private readonly row: number,
    readonly today: Today,
  ) {}

  /** Undefined for an empty cell or a 0. */
  filled<T>(label: Label, reader: Reader<T>): T | undefined {
    return this.rows.find(label)?.byRow(orBlank(reader))(this.row);
  }

  needed<T>(label: Label, reader: Reader<T>): T {
    const value = this.filled(label, reader);
    if (value === undefined) throw new BadInput(`needs its ${label}. Enter ${reader.accepts} under that label.`);
    return value;
  }

  /** The one time that the row has, under any of these labels. */
  when(...labels: Label[]): When {
    const given = labels.filter((label) => this.filled(label, time) !== undefined);
    if (given.length > 1) throw new BadInput(`has both ${given[0]} and ${given[1]}, but one time. Keep one.`);
    return this.needed(given[0] ?? labels[0], time);
  }

  /** In years from today, and above 0. */
  years(...labels: Label[]): number {
    const when = this.when(...labels);
    const years = this.today.timeline.time(when);
    if (years > 0) return years;
    throw new BadInput(`its ${labels[0]} is today. Enter a later one.`);
  }

  /** Of what runs from today. A start in the past says nothing new, unless the end is counted from it. */
  maturity(): number {
    const start = this.filled("Start", time) ?? this.filled("Expiry", time);
    if (start && !(isPast(this.today.timeline, start) && this.filled("Maturity", time)))
      throw new BadInput("runs from today, and takes no Start or Expiry. Enter only its Maturity.");
    return this.years("Maturity", "Tenor");
  }

  get underlying(): string | undefined {
    const [named, index] = [this.filled("Underlying", text), this.filled("Index", text)];
    if (named !== undefined && index !== undefined && named !== index)
      throw new BadInput("has both an Underlying and an Index. Keep one.");
    return named ?? index;
  }

  /** The floating rate that a row on rates names, if it names one. It may also name the curve that prices it. */
  rateName(): string | undefined {
    const { underlying } = this;
    const curve = this.today.named.blocks.find(({ kind }) => kind === "rates")?.name;
    if (underlying === undefined || labelKey(underlying) === labelKey(curve)) return undefined;
    const isBlock = this.today.named.blocks.some(({ name }) => labelKey(name) === labelKey(underlying));
    if (!isBlock && parseRateIndex(underlying)) return underlying;
    const priced = curve === undefined ? "the option rate" : `the model's first curve, ${quoted(curve)}`;
    throw new BadInput(
      `is ${quoted(underlying)}, but rates are priced on ${priced}. Put that one first in the history, or leave it out.`,
      "Underlying",
    );
  }

  /** Refuses terms that would change what this row is, and that its type does not take. */
  refuse(type: string, ...labels: Label[]): void {
    const given = labels.find((label) => this.filled(label, text) !== undefined);
    if (given) throw new BadInput(`a ${type} takes none on a scenario. Leave it out.`, given);
  }

  /** The series that Underlying names, or else the one that options are on. */
  series(): number {
    const { named, scenario } = this.today;
    const { underlying } = this;
    if (underlying === undefined && scenario.layout.underlying !== undefined) return scenario.layout.underlying;
    const places = at("Underlying", () => seriesCalled(named, underlying ?? this.needed("Underlying", text)));
    if (places.length > 1)
      throw new BadInput(`${quoted(underlying!)} is a whole block. Name one series.`, "Underlying");
    return places[0];
  }

  /** The dividends and the volatilities are those of one index. */
  requireMainIndex(): void {
    const { named, scenario } = this.today;
    const main = scenario.layout.underlying;
    if (main === undefined || this.series() === main) return;
    throw new BadInput(
      `options are on the model's first index, ${quoted(named.names[main])}. Put this one first in the history.`,
      "Underlying",
    );
  }

  credit(): ScenarioCredit {
    const { panels } = this.today.scenario.layout;
    const credits = panels.flatMap((panel) => panel.issuers.map((issuer) => ({ issuer, panel })));
    if (credits.length === 0)
      throw new BadInput(
        "needs a credit panel, which the model has not. Join what LMN.CALIBRATE spills for a history.",
      );
    const names = credits.map(({ issuer }) => issuer.name);
    const name = at("Underlying", () => chooseName(names, this.underlying));
    if (names.filter((other) => other.toLowerCase() === name.toLowerCase()).length > 1)
      throw new BadInput(`${quoted(name)} is in two panels. Rename it in one.`, "Underlying");
    return credits[names.indexOf(name)];
  }
}
