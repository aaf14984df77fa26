// What each block of a model stands for: a currency's curve, a real curve, or an asset's dividends or surface.

import { quoted } from "../../../cells/cell";
import { labelKey, listed } from "../../../cells/labels";
import { rate } from "../../../cells/quantities";
import { listField, optionalField, type Reader, unreadable, type ValuesOf } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import type {
  Conversion,
  CurveForm,
  MarketLayout,
  Moving,
  MovingPanel,
  MovingSurface,
  ScenarioAsset,
} from "../../../core/esg/market";
import type { CurrencyPair } from "../../../core/market/assets/fx";
import { flatCurve } from "../../../core/market/curves/log-linear";
import type { SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { marketName } from "../../../core/time/indices";
import { dividendYield } from "../../assets/readers/dividends";
import { type BlockKind, blockOf, isPanel, type SeriesBlock } from "./block-history";
import { dividendsOf, panelOf, ratesOf, surfaceOf } from "./layout";
import { type Named, seriesCalled } from "./series";

interface Role {
  /** A block, or a series outside the blocks. */
  readonly of: string;
  /** A currency, or such a series. */
  readonly name: string;
}

const role: Reader<Role> = {
  accepts: "a block, a colon and what it is of, as in rates2:USD or dividends2:SPX",
  read(cell) {
    const [, of, name] = /^([^:]+):([^:]+)$/.exec(String(cell)) ?? [];
    if (!of) throw unreadable(cell, role.accepts);
    return { of: of.trim(), name: name.trim() };
  },
};

export const roleFields = {
  roles: listField(
    role,
    "What blocks are of, as in rates:EUR, rates2:USD, rates3:HICP, dividends2:SPX, SPX:USD. A curve is of a currency, " +
      "or is the real curve of a price index. By default the first block of each kind prices.",
    ["role"],
  ),
  rate: optionalField(rate, "For a model without rates: a flat continuous rate that never moves."),
  dividends: optionalField(dividendYield, "For a model without dividends: a flat yield that never moves."),
};

/** Where an instrument is priced. */
export interface Venue {
  readonly layout: MarketLayout;
  /** Of its values. Undefined if the roles name no currency. */
  readonly currency: string | undefined;
  /** Set for a curve that is no currency's, which shows quotes but values no trade. */
  readonly quotesOnly?: string;
}

export interface AssetVenue extends Venue, Omit<ScenarioAsset, "spotTime"> {
  readonly series: number;
}

const OF_CURRENCY: readonly BlockKind[] = ["rates", "capVol", "swaptionVol", "credit"];
const isCurrencyCode = (name: string): boolean => /^[a-z]{3}$/i.test(name);

export class Roles {
  /** The first nominal curve's. Totals are in its currency. */
  readonly home: Venue;
  /** The index that options are on if their row names none. */
  readonly mainIndex: AssetVenue | undefined;
  readonly panels: readonly (Venue & { readonly panel: MovingPanel })[];
  private readonly currencies: readonly Venue[];
  private readonly assets: readonly AssetVenue[];
  private readonly curves: ReadonlyMap<string, Venue>;
  /** By block, or by a series' place: a currency's code, or a series' place. */
  private readonly given = new Map<SeriesBlock | number, string | number>();

  /** @param argument How a refusal names the table. */
  constructor(
    private readonly named: Named,
    private readonly options: ValuesOf<typeof roleFields>,
    private readonly argument: string,
  ) {
    at("options", () => at("roles", () => this.readRoles()));
    const nominal = this.blocksOf("rates").filter((block) => typeof this.given.get(block) !== "number");
    if (nominal.length > 0) this.refuseHeld("rate", "rates");
    const others = nominal.slice(1).filter((block) => this.given.has(block));
    this.currencies = [nominal.at(0), ...others].map((block, i) => this.currencyVenue(block, i === 0));
    this.home = this.currencies[0];
    at("options", () => at("roles", () => this.checkCurrencies()));
    this.curves = new Map(
      this.blocksOf("rates").map((block) => [
        labelKey(block.name),
        this.currencies[[nominal[0], ...others].indexOf(block)] ?? {
          layout: { rates: this.read(block, ratesOf), vols: {} },
          currency: undefined,
          quotesOnly: block.name,
        },
      ]),
    );

    const loose = [...named.names.keys()].filter((j) => !blockOf(named.blocks, named.names[j]));
    const main = loose.find((j) => this.kindOf(j) === "equity");
    const hasRole = (j: number): boolean => this.given.has(j) || [...this.given.values()].includes(j);
    const priced = loose.filter((j) => j === main || hasRole(j) || this.kindOf(j) === "fx");
    const isUsual = (j: number): boolean =>
      this.kindOf(j) === "equity" ? j === main : priced.every((k) => k === j || this.kindOf(k) !== this.kindOf(j));
    this.assets = priced.map((j) => this.assetVenue(j, isUsual(j)));
    this.mainIndex = this.assets.find(({ series }) => series === main);
    const usesHeld = this.assets.some(({ kind, layout }) => kind === "equity" && layout.dividends?.series.length === 0);
    if (this.blocksOf("dividends").length > 0 && !usesHeld) this.refuseHeld("dividends", "dividends");
    this.panels = named.blocks
      .filter(({ frozen }) => isPanel(frozen))
      .map((block) => ({ ...this.currencyOf(block), panel: this.read(block, panelOf) }));
  }

  /** The curve of a currency, or the one that a block holds. */
  curveCalled(name: string): Venue | undefined {
    return this.curves.get(labelKey(name)) ?? this.currencies.find(({ currency }) => currency === name.toUpperCase());
  }

  inCurrency(code: string): Venue {
    const venue = this.currencies.find(({ currency }) => currency === code.toUpperCase());
    if (venue) return venue;
    throw new BadInput(`no curve is of ${quoted(code)}. Give one that role, as in roles=rates2:${code.slice(0, 3)}.`);
  }

  /** Undefined for a series that has no role. */
  assetAt(series: number): AssetVenue | undefined {
    return this.assets.find((asset) => asset.series === series);
  }

  get priceIndices(): AssetVenue[] {
    return this.assets.filter(({ kind }) => kind === "inflation");
  }

  /** The exchange rates that turn a venue's values into the home currency. */
  conversion({ currency, quotesOnly }: Venue): Conversion {
    if (quotesOnly)
      throw new BadInput(
        `${quotesOnly} is no currency's curve, so it values no trade. Name one, as in roles=rates:EUR, rates2:USD.`,
      );
    const reached = new Map<string | undefined, Conversion>([[currency, []]]);
    for (const [from, rates] of reached) {
      if (from === this.home.currency) return rates;
      for (const { pair, series } of this.assets) {
        if (!pair || (pair.foreign !== from && pair.domestic !== from)) continue;
        const [to, power] = pair.foreign === from ? ([pair.domestic, 1] as const) : ([pair.foreign, -1] as const);
        if (!reached.has(to)) reached.set(to, [...rates, { series, power }]);
      }
    }
    throw new BadInput(
      `is in ${currency}, and totals are in ${this.home.currency}. Join the history of a series named ${this.home.currency}${currency}.`,
    );
  }

  private blocksOf(kind: BlockKind): SeriesBlock[] {
    return this.named.blocks.filter((block) => block.kind === kind);
  }

  private read<Part>(block: SeriesBlock, part: (named: Named, block: SeriesBlock) => Part): Part {
    return at(this.argument, () => at(block.name, () => part(this.named, block)));
  }

  private refuseHeld(option: "rate" | "dividends", kind: BlockKind): void {
    if (this.options[option] !== undefined)
      throw new BadInput(
        `would do nothing, as the ${this.argument} has its own ${kind}. Leave it out.`,
        "options",
        option,
      );
  }

  private looseSeries(name: string): number | undefined {
    const { names, blocks } = this.named;
    const place = names.findIndex((own) => !blockOf(blocks, own) && marketName(own) === marketName(name));
    return place < 0 ? undefined : place;
  }

  private readRoles(): void {
    const { blocks } = this.named;
    for (const { of, name } of this.options.roles ?? []) {
      const holder = blocks.find((block) => labelKey(block.name) === labelKey(of)) ?? this.looseSeries(of);
      if (holder === undefined)
        throw new BadInput(
          `${quoted(of)} is no block or index here.${blocks.length > 0 ? ` Enter ${listed(blocks.map((block) => block.name))}.` : ""}`,
        );
      if (this.given.has(holder)) throw new BadInput(`gives ${quoted(of)} two roles. Keep one.`);
      const kind = typeof holder === "number" ? undefined : holder.kind;
      const takesCurrency = kind === undefined || OF_CURRENCY.includes(kind);
      const series = kind === "rates" || !takesCurrency ? this.looseSeries(name) : undefined;
      if (series === undefined && !(takesCurrency && isCurrencyCode(name))) {
        if (kind === "rates" || !takesCurrency) seriesCalled(this.named, name);
        throw new BadInput(
          `${of} cannot be of ${quoted(name)}. Enter ${takesCurrency ? "a currency, such as USD" : "an index"}.`,
        );
      }
      const target = series ?? name.toUpperCase();
      const rival = kind && kind !== "credit" ? this.blockFor(kind, target, false) : undefined;
      if (rival) throw new BadInput(`makes both ${rival.name} and ${of} of ${quoted(name)}. Keep one.`);
      this.given.set(holder, target);
    }
  }

  private checkCurrencies(): void {
    for (const target of this.given.values()) if (typeof target === "string") this.inCurrency(target);
    if (this.currencies.length > 1 && this.home.currency === undefined)
      throw new BadInput("leaves the first curve, in which totals are, without a currency. Add that, as in rates:EUR.");
  }

  /** @param isFirst Whether the kind's first block will do, if that has no role. */
  private blockFor(kind: BlockKind, target: string | number | undefined, isFirst: boolean): SeriesBlock | undefined {
    const blocks = this.blocksOf(kind);
    const own = blocks.find((block) => target !== undefined && this.given.get(block) === target);
    return own ?? (isFirst ? blocks.find((block) => !this.given.has(block)) : undefined);
  }

  private surface(kind: SurfaceKind, target: string | number | undefined, isFirst: boolean): MovingSurface | undefined {
    const block = this.blockFor(`${kind}Vol`, target, isFirst);
    return block && this.read(block, (named) => surfaceOf(named, block, kind));
  }

  private currencyVenue(block: SeriesBlock | undefined, isHome: boolean): Venue {
    const currency = block && (this.given.get(block) as string | undefined);
    const vols = { cap: this.surface("cap", currency, isHome), swaption: this.surface("swaption", currency, isHome) };
    return { currency, layout: { rates: block ? this.read(block, ratesOf) : heldCurve(this.options.rate), vols } };
  }

  private currencyOf(holder: SeriesBlock | number): Venue {
    return this.given.has(holder) ? this.inCurrency(this.given.get(holder) as string) : this.home;
  }

  /** A series is a pair if its name is those of two currencies that have curves. */
  private pairOf(series: number): CurrencyPair | undefined {
    const name = marketName(this.named.names[series]);
    const [foreign, domestic] = [name.slice(0, 3), name.slice(3)];
    const hasCurve = (code: string): boolean => this.currencies.some(({ currency }) => currency === code);
    return foreign !== domestic && hasCurve(foreign) && hasCurve(domestic) ? { foreign, domestic } : undefined;
  }

  private kindOf(series: number): ScenarioAsset["kind"] {
    return this.blockFor("rates", series, false) ? "inflation" : this.pairOf(series) ? "fx" : "equity";
  }

  /** @param isFirst Whether it is the first index, or the only pair or price index, and so takes blocks without a role. */
  private assetVenue(series: number, isFirst: boolean): AssetVenue {
    const [name, kind, pair] = [this.named.names[series], this.kindOf(series), this.pairOf(series)];
    const suited: readonly BlockKind[] = [`${kind}Vol`, kind === "equity" ? "dividends" : "rates"];
    const stray = this.named.blocks.find((block) => this.given.get(block) === series && !suited.includes(block.kind));
    if (stray)
      throw new BadInput(
        `${stray.name} does not suit ${quoted(name)}, which is ${ASSET_NOUNS[kind]}. A pair needs a curve of each ` +
          "of its currencies, and a price index its real curve.",
        "options",
        "roles",
      );
    const { currency, layout } = pair ? this.inCurrency(pair.domestic) : this.currencyOf(series);
    if (pair && (this.given.get(series) ?? currency) !== currency)
      throw new BadInput(`${quoted(name)} is priced in ${currency}. Leave its role out.`, "options", "roles");
    const income = this.blockFor(suited[1], series, isFirst && kind === "equity");
    const dividends = pair
      ? this.inCurrency(pair.foreign).layout.rates
      : income
        ? this.read(income, kind === "equity" ? dividendsOf : ratesOf)
        : heldCurve(this.options.dividends);
    const vols = { equity: this.surface(kind, series, isFirst) };
    return { name, kind, pair, series, currency, layout: { rates: layout.rates, dividends, underlying: series, vols } };
  }
}

export const ASSET_NOUNS = { equity: "an equity index", fx: "a currency pair", inflation: "a price index" };

function heldCurve(level: number | undefined): Moving<CurveForm> | undefined {
  if (level === undefined) return undefined;
  const flat = flatCurve(level);
  return { form: () => flat, series: [] };
}
