import { quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { orBlank, type Reader, text } from "../../../cells/reader";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { assetTimeline } from "../../../core/esg/asset-market";
import type { ScenarioCredit } from "../../../core/esg/credit-instruments";
import { type Instrument, type ScenarioAsset, ScenarioMarket } from "../../../core/esg/market";
import { chooseConventions } from "../../../core/time/conventions";
import type { Day } from "../../../core/time/day";
import { KNOWN_INDICES, marketName } from "../../../core/time/indices";
import { isPast, type Timeline, tradePoint, type When } from "../../../core/time/timeline";
import { chooseName } from "../../credit/readers/lmn-table";
import { chooseTimeline } from "../../shared/conventions";
import { parseRateIndex } from "../../shared/rate-index";
import type { InstrumentLabel, InstrumentRows } from "./instrument-columns";
import { ASSET_NOUNS, type AssetVenue, type Roles, type Venue } from "./roles";
import { type Named, seriesCalled } from "./series";

/** The market and the calendar on which instruments are struck. */
export interface Today {
  /** Each series, in its own units. */
  readonly levels: readonly number[];
  readonly timeline: Timeline;
  /** The date, where `timeline` is in plain years all the same. */
  readonly day?: Day;
  readonly named: Named;
  readonly roles: Roles;
}

export interface PricedRow {
  readonly venue: Venue;
  readonly instrument: Instrument;
  /** Undefined for a quote. */
  readonly notional: number | undefined;
}

/** One row of the table, read as its type asks. */
export class InstrumentRow {
  /** @param mayHaveIssuer Whether its Underlying may be a credit, beside an Index that its coupons follow. */
  constructor(
    private readonly rows: InstrumentRows,
    readonly index: number,
    readonly today: Today,
    private readonly mayHaveIssuer: boolean,
  ) {}

  /** Undefined for an empty cell or a 0. */
  filled<T>(label: InstrumentLabel, reader: Reader<T>): T | undefined {
    return this.rows.find(label)?.byRow(orBlank(reader))(this.index);
  }

  needed<T>(label: InstrumentLabel, reader: Reader<T>): T {
    const value = this.filled(label, reader);
    if (value === undefined) throw new BadInput(`needs its ${label}. Enter ${reader.accepts} under that label.`);
    return value;
  }

  /** The one time that the row has, under any of these labels. */
  when(...labels: InstrumentLabel[]): When {
    const given = labels.filter((label) => this.filled(label, time) !== undefined);
    if (given.length > 1) throw new BadInput(`has both ${given[0]} and ${given[1]}, but one time. Keep one.`);
    return this.needed(given[0] ?? labels[0], time);
  }

  /** In years from today, and above 0. */
  years(...labels: InstrumentLabel[]): number {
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

  expiry(): number {
    return this.years("Expiry", "Start", "Maturity", "Tenor");
  }

  private get hasIssuer(): boolean {
    const [named, index] = [this.filled("Underlying", text), this.filled("Index", text)];
    if (!this.mayHaveIssuer || named === undefined) return false;
    const isIssuer = ({ name }: { name: string }): boolean => name.toLowerCase() === named.trim().toLowerCase();
    return (
      (index !== undefined && index !== named) ||
      this.today.roles.panels.some(({ panel }) => panel.issuers.some(isIssuer))
    );
  }

  get underlying(): string | undefined {
    const [named, index] = [this.hasIssuer ? undefined : this.filled("Underlying", text), this.filled("Index", text)];
    if (named !== undefined && index !== undefined && named !== index)
      throw new BadInput("has both an Underlying and an Index. Keep one.");
    return named ?? index;
  }

  /** The row's Currency. It picks nothing unless the roles name currencies. */
  get currency(): string | undefined {
    return this.today.roles.home.currency && this.filled("Currency", text)?.trim().toUpperCase();
  }

  /** The curve that a row on rates names, by its block, its currency or a floating rate; and that rate. */
  rates(): { venue: Venue; rateName?: string } {
    const { underlying, currency } = this;
    const { roles, named } = this.today;
    const usual = (): Venue => (currency ? at("Currency", () => roles.inCurrency(currency)) : roles.home);
    if (underlying === undefined) return { venue: usual() };
    const venue = roles.curveCalled(underlying);
    if (venue) return { venue };
    const index = named.blocks.some(({ name }) => labelKey(name) === labelKey(underlying))
      ? undefined
      : parseRateIndex(underlying);
    if (index) {
      const own = roles.home.currency && index.currency;
      return { venue: own ? at("Index", () => roles.inCurrency(own)) : usual(), rateName: underlying };
    }
    const curves = named.blocks.filter(({ kind }) => kind === "rates").map(({ name }) => name);
    throw new BadInput(
      `is ${quoted(underlying)}, but rates are priced on ${curves.join(", ") || "the option rate"}. ` +
        "Name a curve, a currency that roles gives one, or a floating rate, or leave it out.",
      "Underlying",
    );
  }

  /** The options' conventions are the home currency's. Another has those of its floating rate, or else the defaults. */
  timeline({ currency }: Venue, rateName?: string): Timeline {
    const { timeline, roles } = this.today;
    if (currency === undefined || currency === roles.home.currency) return timeline;
    return timeline.under(KNOWN_INDICES.get(marketName(rateName ?? ""))?.conventions ?? chooseConventions({}));
  }

  /** A price index needs dates, even where other trades do without. */
  datedTimeline(venue: AssetVenue): Timeline {
    const { day } = this.today;
    return venue.kind === "inflation" && day !== undefined ? chooseTimeline(day, {}) : this.timeline(venue);
  }

  market({ layout }: Venue, timeline = this.today.timeline): ScenarioMarket {
    return new ScenarioMarket(layout, timeline, this.today.levels);
  }

  onScenario(venue: AssetVenue): ScenarioAsset {
    const timeline = assetTimeline(this.timeline(venue), venue.kind);
    return { ...venue, spotTime: venue.pair ? timeline.timeOf(timeline.spotAfter(tradePoint(timeline))) : 0 };
  }

  /** Refuses terms that would change what this row is, and that its type does not take. */
  refuse(type: string, ...labels: InstrumentLabel[]): void {
    const given = labels.find((label) => this.filled(label, text) !== undefined);
    if (given) throw new BadInput(`a ${type} takes none on a scenario. Leave it out.`, given);
  }

  /** The series that Underlying names, or else the one that options are on. */
  series(): number {
    const { named, roles } = this.today;
    const { underlying } = this;
    if (underlying === undefined) {
      if (roles.mainIndex) return roles.mainIndex.series;
      throw new BadInput("needs an index. Join the history of its level, or name a series as its Underlying.");
    }
    const places = at("Underlying", () => seriesCalled(named, underlying));
    if (places.length > 1) throw new BadInput(`${quoted(underlying)} is a whole block. Name one series.`, "Underlying");
    return places[0];
  }

  /** An index or a pair that has curves of its own. */
  tradedAsset(): AssetVenue {
    const { named, roles } = this.today;
    const series = this.series();
    const asset = roles.assetAt(series);
    if (asset && asset.kind !== "inflation") return asset;
    const name = named.names[series];
    if (asset) throw new BadInput(`${quoted(name)} is a price index. Enter an inflation swap or cap.`, "Underlying");
    const usual = roles.mainIndex
      ? `options are on the model's first index, ${quoted(roles.mainIndex.name)}, and `
      : "";
    throw new BadInput(
      `${usual}${quoted(name)} has no role. Give it its dividends, as in roles=dividends2:${name.replace(/\s/g, "")}, ` +
        "or give a pair's currencies their curves.",
      "Underlying",
    );
  }

  priceIndex(): AssetVenue {
    const { roles } = this.today;
    const all = roles.priceIndices;
    if (this.underlying === undefined && all.length > 1) this.needed("Index", text);
    const asset = this.underlying === undefined ? all.at(0) : roles.assetAt(this.series());
    if (asset?.kind === "inflation") return asset;
    throw new BadInput(
      `${asset ? `${quoted(asset.name)} is ${ASSET_NOUNS[asset.kind]}` : "needs a price index"}. Join the history of a ` +
        "price index and of its real curve, and give that curve its role, as in roles=rates2:HICP.",
    );
  }

  /** The issuer of a note that is priced at this venue, if the row names one. */
  issuerIn({ currency }: Venue): ScenarioCredit | undefined {
    if (!this.hasIssuer) return undefined;
    const credit = this.credit(this.filled("Underlying", text));
    if (credit.currency === currency) return credit;
    throw new BadInput(
      `is in ${currency}, but its issuer's spreads are in ${credit.currency}. Give the panel that role.`,
    );
  }

  credit(given = this.underlying): ScenarioCredit & Venue {
    const credits = this.today.roles.panels.flatMap((venue) =>
      venue.panel.issuers.map((issuer) => ({ ...venue, issuer })),
    );
    if (credits.length === 0)
      throw new BadInput(
        "needs a credit panel, which the model has not. Join what LMN.CALIBRATE spills for a history.",
      );
    const names = credits.map(({ issuer }) => issuer.name);
    const name = at("Underlying", () => chooseName(names, given));
    if (names.filter((other) => other.toLowerCase() === name.toLowerCase()).length > 1)
      throw new BadInput(`${quoted(name)} is in two panels. Rename it in one.`, "Underlying");
    return credits[names.indexOf(name)];
  }
}
