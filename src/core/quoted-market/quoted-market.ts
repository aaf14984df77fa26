import { Refusal, located } from "../errors";
import { HazardBootstrap } from "../market/credit/hazard-bootstrap";
import type { Curve } from "../market/curves/curve";
import type { LogLinearCurve } from "../market/curves/log-linear";
import { productCurve } from "../market/curves/product-curve";
import type { Market } from "../market/market";
import {
  type MarketData,
  type RateVols,
  type CurveFinder,
  marketOn,
  MARKET_DATA,
  survivalName,
} from "../market/market-data";
import { quotedSurface } from "../market/volatility/quoted-surface";
import type { VolQuote } from "../market/volatility/quotes";
import type { Day } from "../time/day";
import { marketName } from "../time/indices";
import type { AssetSmiles } from "./asset-smiles";
import { CurveSolution } from "./curve-solution";
import { QuoteLayout, type IssuerQuotes, type QuotedVols } from "./layout";
import type { QuotedNames } from "./names";
import { type MarketTable, type MarketRow, instrumentKey, contradiction } from "./rows";

/** Hears of each row that a value depends on. A volatility of rates comes with its derivative in that row's quote. */
export type RowListener = (row: number, slope?: number) => void;

/** Two quotes for one pillar agree if the curves of the first give the second to within this, a hundredth of a basis point. */
const AGREED = 1e-6;

type QuotedSmiles = ReturnType<AssetSmiles["on"]>;

/** A market that is built from quotes. It never changes: other quotes make another. */
export class QuotedMarket implements MarketData {
  readonly names: QuotedNames;
  private readonly surfaces = new Map<string, RateVols>();
  private readonly smiles = new Map<string, QuotedSmiles>();
  private readonly survivals = new Map<string, LogLinearCurve>();
  private readonly rowsBehind = new Map<string, readonly number[]>();

  /** @param near A market on the same rows, from which it takes whatever has not changed. */
  private constructor(
    readonly layout: QuoteLayout,
    readonly quotes: Float64Array,
    readonly solution: CurveSolution,
    private readonly near?: QuotedMarket,
    private readonly listener?: RowListener,
  ) {
    this.names = layout.names;
  }

  /** Refuses, with its row, whatever cannot be read or repriced. */
  static of(table: MarketTable): QuotedMarket {
    const layout = new QuoteLayout(table);
    const market = new QuotedMarket(layout, layout.quotes, new CurveSolution(layout.system, layout.quotes));
    layout.names.convexityOf = (index, start, end) => market.convexity(index, start, end);
    if (table.isRolled) return market;
    market.checkRepeats();
    for (const name of layout.credits.keys()) market.curve(name);
    for (const name of layout.assetSmiles.keys()) market.smilesOf(name);
    return market;
  }

  get rows(): readonly MarketRow[] {
    return this.layout.table.rows;
  }

  /** The same rows with other quotes, by row. A future's is its rate, and a bond's its yield. */
  withQuotes(quotes: Float64Array): QuotedMarket {
    return new QuotedMarket(this.layout, quotes, new CurveSolution(this.layout.system, quotes, this.solution), this);
  }

  /** The same market, which tells `listener` what is read of it. */
  heardBy(listener: RowListener): QuotedMarket {
    return new QuotedMarket(this.layout, this.quotes, this.solution, this, listener);
  }

  curve(name: string): Curve {
    const credit = this.layout.credits.get(name);
    if (credit) return this.survival(credit.name);
    if (this.listener) {
      if (!this.rowsBehind.has(name)) this.rowsBehind.set(name, this.layout.system.rowsBehind(name));
      for (const row of this.rowsBehind.get(name)!) this.listener(row);
    }
    return this.solution.curve(name);
  }

  rateVols(index: string, kind: "swaption" | "cap"): RateVols | undefined {
    const { rateVols } = this.layout;
    const key = [kind, kind === "cap" ? "swaption" : "cap"]
      .map((own) => `${index} ${own}`)
      .find((name) => rateVols.has(name));
    if (key === undefined) return undefined;
    if (!this.surfaces.has(key)) this.surfaces.set(key, this.surfaceOf(index, kind, rateVols.get(key)!));
    return this.surfaces.get(key);
  }

  assetVol(asset: string, expiry: number, strike: number, forward: number): number | undefined {
    const quoted = this.layout.assetSmiles.get(asset);
    if (!quoted) return undefined;
    if (this.listener) for (const row of quoted.days.keys()) this.listener(row);
    return this.smilesOf(asset).vol(expiry, Math.log(strike / forward));
  }

  correlation(first: string, second: string): number | undefined {
    const row = this.layout.correlations.get(`${marketName(first)}/${marketName(second)}`);
    if (row === undefined) return undefined;
    this.listener?.(row);
    return this.quotes[row];
  }

  withRates(move: (curve: Curve) => Curve): MarketData {
    return new MovedRates(this, move);
  }

  smilesOf(asset: string): QuotedSmiles {
    if (this.listener) return this.near!.smilesOf(asset);
    if (!this.smiles.has(asset)) this.smiles.set(asset, this.layout.assetSmiles.get(asset)!.on(this, this.quotes));
    return this.smiles.get(asset)!;
  }

  /** The curve on which a name's contracts are at par, discounted on whatever `curveOf` gives for its currency. */
  fitSurvival({ currency, pillars, rows, recovery, name }: IssuerQuotes, curveOf: CurveFinder): LogLinearCurve {
    const bootstrap = new HazardBootstrap(curveOf(this.names.discountIndex(currency).name), pillars);
    try {
      return bootstrap.fit(
        rows.map((row) => this.quotes[row]),
        recovery,
      );
    } catch (error) {
      const failed = pillars.findIndex(
        ({ label }) => error instanceof Refusal && error.problem.startsWith(`the ${label} `),
      );
      throw located(error, failed < 0 ? name : this.rows[rows[failed]].place);
    }
  }

  survival(issuer: string): LogLinearCurve {
    const credit = this.layout.credits.get(survivalName(issuer))!;
    if (this.listener) for (const row of credit.rows) this.listener(row);
    const discount = this.names.discountIndex(credit.currency).name;
    if (this.curve(discount) === this.near?.curve(discount) && this.hasSame(credit.rows))
      return this.near.survival(issuer);
    if (!this.survivals.has(issuer))
      this.survivals.set(
        issuer,
        this.fitSurvival(credit, (name) => this.curve(name)),
      );
    return this.survivals.get(issuer)!;
  }

  private hasSame(rows: readonly number[]): boolean {
    return rows.every((row) => this.quotes[row] === this.near?.quotes[row]);
  }

  private surfaceOf(index: string, kind: "swaption" | "cap", { quoting, quotes: given, rows }: QuotedVols): RateVols {
    const { listener, near } = this;
    const before = !listener && this.hasSame(rows) ? near!.rateVols(index, kind) : undefined;
    if (before && !before.surface.readsCurves) return before;
    const quotes = given.map((quote, i) => ({ ...quote, vol: this.quotes[rows[i]] }));
    const { curves } = marketOn(this, this.names.index(index));
    const rowOf = listener && new Map(quotes.map((quote, i) => [quote as VolQuote, rows[i]]));
    return {
      quotes,
      surface: quotedSurface(
        curves,
        quoting,
        quotes,
        listener && ((quote, slope) => listener(rowOf!.get(quote)!, slope)),
      ),
    };
  }

  private checkRepeats(): void {
    for (const [row, { curve, equation, repeats }] of this.layout.equations) {
      if (repeats === undefined) continue;
      const isSameInstrument = instrumentKey(this.rows[row]) === instrumentKey(this.rows[repeats]);
      const expected = isSameInstrument ? this.quotes[repeats] : this.solution.reprice(curve, equation).quote;
      if (!(Math.abs(expected - this.quotes[row]) <= (isSameInstrument ? 0 : AGREED)))
        throw contradiction(this.rows[row], this.rows[repeats], this.rows[row].type === "spot" ? "name" : "last date");
    }
  }

  private convexity(index: string, start: Day, end: Day): number {
    for (const [row, { curve, equation }] of this.layout.equations) {
      const [{ name, type, convexity }, { instrument, numerator }] = [this.rows[row], equation];
      if (!convexity || type !== "future" || name !== index || instrument.start !== start || instrument.end !== end)
        continue;
      const { quote } = this.solution.reprice(curve, equation);
      const { timeline, fixings } = this.names.index(index);
      return quote - curve.sums.values[numerator] / timeline.accrual(start, end, fixings.dayCount);
    }
    return 0;
  }
}

/** A market whose curves of rates have been moved as they are, with no quote changed. */
class MovedRates implements MarketData {
  readonly names: QuotedNames;
  private readonly curves = new Map<string, Curve>();

  constructor(
    private readonly base: QuotedMarket,
    private readonly move: (curve: Curve) => Curve,
  ) {
    this.names = base.names;
  }

  curve(name: string): Curve {
    if (!this.curves.has(name)) this.curves.set(name, this.moved(name));
    return this.curves.get(name)!;
  }

  survival(issuer: string): LogLinearCurve {
    return this.curve(survivalName(issuer)) as LogLinearCurve;
  }

  rateVols(index: string, kind: "swaption" | "cap"): RateVols | undefined {
    return this.base.rateVols(index, kind);
  }

  assetVol(asset: string, expiry: number, strike: number, forward: number): number | undefined {
    return this.base.assetVol(asset, expiry, strike, forward);
  }

  correlation(first: string, second: string): number | undefined {
    return this.base.correlation(first, second);
  }

  withRates(move: (curve: Curve) => Curve): MarketData {
    return new MovedRates(this.base, (curve) => move(this.move(curve)));
  }

  /** A curve under other collateral keeps its basis over the curve that it is made from. */
  private moved(name: string): Curve {
    const { base, names } = this;
    const credit = base.layout.credits.get(name);
    if (credit) return base.fitSurvival(credit, (discount) => this.curve(discount));
    if (names.indices.some((index) => index.name === name)) return this.move(base.curve(name));
    const own = names.indices.find((index) => name.startsWith(`${index.name} under `))?.name;
    if (own === undefined) return base.curve(name);
    return productCurve([
      { of: base.curve(name), power: 1 },
      { of: this.curve(own), power: 1 },
      { of: base.curve(own), power: -1 },
    ]);
  }
}

/** The market behind a curve, if that was a table of quotes. */
export function quotedMarketOf(market: Market): QuotedMarket | undefined {
  const data = market.part?.(MARKET_DATA);
  return data instanceof QuotedMarket ? data : undefined;
}
