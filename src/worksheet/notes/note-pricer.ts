// One call's term sheet, market and model, ready to be valued again under any change.

import { refuseIdle } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { integer, signedCorrelation } from "../../cells/quantities";
import { choice, optionalField, type ValuesOf } from "../../cells/reader";
import { defaulted } from "../../core/audit";
import { marketCorrelation, movedSurface, noteSetting } from "../../core/book/market-notes";
import { surfaceFor } from "../../core/book/option-vols";
import { BoundedCache } from "../../core/cache";
import { NOTE_METHODS, noteMethodOf, noteValue, type NoteValue } from "../../core/engines/notes/note-value";
import type { NoteVols } from "../../core/engines/notes/on-smile";
import type { NoteDetail } from "../../core/engines/notes/setting";
import { at, BadInput, located, Refusal } from "../../core/errors";
import type { Curve } from "../../core/market/curves/curve";
import { type Market, VOLS, withCurves, withPart } from "../../core/market/market";
import { MARKET_DATA, withRates } from "../../core/market/market-data";
import type { VolSurface } from "../../core/market/volatility/surface";
import { USUAL_REVERSION } from "../../core/models/gaussian/calibration/bootstrap";
import { GaussianModel, hasTwoFactors } from "../../core/models/gaussian/model";
import { MarketModel } from "../../core/models/lmm/model";
import type { RateModel } from "../../core/models/rate-model";
import type { ShortRateModel } from "../../core/models/short-rate/model";
import { Booking } from "../../core/products/booking";
import { termSheet } from "../../core/products/kinds/note";
import { couponsOf, type Note, type NoteCoupon, readingsOf } from "../../core/products/notes/note";
import { type TradePlacement, tradePlacer } from "../../core/products/placement";
import type { TradeTerms } from "../../core/products/trade";
import { bumpedGaussian } from "../../core/sensitivity/model-risk";
import type { Task } from "../../core/task";
import { marketName } from "../../core/time/indices";
import { marketFor, seedField } from "../common";
import { reversion } from "../rate-models/readers/gaussian";
import { asModelFault, type NoteModel } from "./readers/note-model";
import type { TermSheet } from "./readers/term-sheet";

export const noteFields = {
  method: optionalField(
    choice(NOTE_METHODS, { replication: ["smile"], simulation: ["Monte Carlo", "MC"] }),
    "The engine. By default it is the first of these that can value the note.",
    ["engine"],
  ),
  a: optionalField(
    reversion,
    "On volatilities: the mean reversion of the model that is calibrated, and of a CMS rate's convexity. 1% by default.",
    ["mean reversion"],
  ),
  correlation: optionalField(
    signedCorrelation,
    "On volatilities: that of a coupon's two rates. By default, the market's.",
  ),
  paths: optionalField(
    integer(16, 10_000_000),
    "How many paths to simulate. By default, enough for a standard error under 0.5 bp of the notional.",
  ),
  seed: optionalField(integer(0, 2 ** 32 - 1), `${seedField.help} 1 by default.`),
  refinement: optionalField(integer(1, 4), "Makes the grid this many times finer, to check a price. 1 by default."),
};

export interface NoteInputs {
  readonly curve: Market;
  readonly terms: TermSheet;
  readonly model: NoteModel;
  readonly options: ValuesOf<typeof noteFields> & { readonly index?: string };
}

export interface NoteChange {
  /** The value of X. */
  readonly unknown?: number;
  /** Added to the credit spread. */
  readonly spread?: number;
  /** Of every curve of rates. */
  readonly move?: (curve: Curve) => Curve;
  /** Added to every normal volatility, or to the model's own. */
  readonly volatility?: number;
  /** Differences of simulated prices are taken on the same paths. */
  readonly paths?: number;
}

/** With each normal volatility higher by `rise`. A lognormal one rises by what comes to that, to the first order in time. */
function raised(surface: VolSurface, rise: number): VolSurface {
  const { type, shift } = surface.quoting;
  return movedSurface(surface, (expiry) => (vol, strike, forward) => {
    if (type === "normal") return vol + rise;
    const logRatio = Math.log((strike + shift) / (forward + shift));
    const level = Math.abs(logRatio) < 1e-8 ? forward + shift : (strike - forward) / logRatio;
    return vol + (rise * Math.exp((vol * vol * expiry) / 8)) / level;
  });
}

export class NotePricer {
  readonly market: Market;
  readonly terms: TradeTerms;
  readonly model: RateModel | undefined;
  private readonly placement: TradePlacement;
  private last: { unknown: number | undefined; note: Note } | undefined;

  constructor(private readonly inputs: NoteInputs) {
    const { curve, terms: sheet, model, options } = inputs;
    const terms = (this.terms = sheet.terms);
    const plain = marketFor(curve, { ...sheet.choices, index: options.index });
    if (options.index !== undefined && marketName(terms.indexName ?? options.index) !== marketName(options.index))
      throw new BadInput(`differs from the terms' index, ${terms.indexName}. Keep one.`, "options", "index");
    if (terms.features.issuer !== undefined && !plain.part?.(MARKET_DATA))
      throw new BadInput(
        "needs a market with its cds rows as the curve. Give one, or a Credit spread.",
        "terms",
        "Issuer",
      );
    if (terms.features.vol !== undefined && (model.params ?? model.vols))
      throw new BadInput("and the argument model both give the volatility. Keep one.", "terms", "Vol");
    this.placement = at("terms", () => tradePlacer(plain)(terms));
    const own = this.ownMarket(plain);
    this.market = withPart(plain, VOLS, model.vols?.(own).surface);
    this.model = model.params?.(own);
    if (this.model) refuseIdle(options, ["a", "correlation"], "with a model's parameters");
  }

  /** Refuses the options of another engine than that of the note. */
  checkOptions(unknown?: number): void {
    const { options } = this.inputs;
    const method = noteMethodOf(this.note(unknown), { model: this.model, method: options.method });
    const reason = `to this note, whose method is ${method}`;
    if (method !== "simulation") refuseIdle(options, ["paths", "seed"], reason);
    const readsTwo = (coupon: NoteCoupon): boolean => new Set(readingsOf(coupon).map(({ name }) => name)).size > 1;
    if (!couponsOf(this.note(unknown)).some(readsTwo)) refuseIdle(options, ["correlation"], "to a note on one rate");
    if (method !== "grid") refuseIdle(options, ["refinement"], reason);
  }

  note(unknown?: number): Note {
    if (this.last && this.last.unknown === unknown) return this.last.note;
    const { index, timeline, on } = this.placement;
    const terms = { ...this.terms, features: { ...this.terms.features, unknown } };
    const booking = new Booking(terms, timeline, this.market, index, on, new BoundedCache(1));
    return (this.last = { unknown, note: at("terms", () => termSheet(booking)).note }).note;
  }

  /** Per unit of notional. */
  *value(detail: NoteDetail, change: NoteChange = {}): Task<NoteValue> {
    const { options } = this.inputs;
    const { on } = this.placement;
    const note = this.note(change.unknown);
    const market = change.move ? withRates(this.market, change.move) : this.market;
    const pricing = {
      setting: noteSetting(market, { ...on, creditSpread: (on.creditSpread ?? 0) + (change.spread ?? 0) }),
      model: this.changedModel(market, change),
      vols: this.vols(market, change.volatility),
      method: options.method,
      refinement: options.refinement,
      seed: options.seed ?? 1,
      paths: options.paths ?? change.paths,
      allow: (work: number): void => enforce(GUARDS.noteWork, work),
    };
    try {
      return yield* noteValue(note, pricing, detail);
    } catch (thrown) {
      const error = asModelFault(thrown);
      const isPlaced = error instanceof Refusal && ["options", "model", "curve"].includes(error.places[0]);
      throw isPlaced ? error : located(error, "terms");
    }
  }

  /** The market of the trade's own index and collateral. */
  private ownMarket(market: Market): Market {
    const { index, on } = this.placement;
    const own = withCurves(market, noteSetting(market, on).curves);
    return index ? { ...own, timeline: index.timeline } : own;
  }

  private vols(market: Market, rise = 0): NoteVols {
    const { a, correlation } = this.inputs.options;
    const { on } = this.placement;
    const { vol: level, volType: type } = this.terms.features;
    const vol = level === undefined ? undefined : { level, type };
    return {
      surface(kind, index = on.index) {
        if (!vol && !market.part?.(VOLS) && !(index && market.part?.(MARKET_DATA)?.rateVols(index, kind)))
          throw new BadInput(
            "is empty, but this note depends on volatility. Enter a volatility, such as 90bp, a table of them, or a model's parameters.",
            "model",
          );
        const surface = surfaceFor(market, { on: { ...on, index }, vol }, kind);
        return rise === 0 ? surface : raised(surface, rise);
      },
      correlation: correlation === undefined ? marketCorrelation(market) : () => correlation,
      get reversion() {
        return a ?? defaulted("a", USUAL_REVERSION);
      },
    };
  }

  /** A model that makes its own curve is treated as one that is fitted to that curve. */
  private changedModel(market: Market, { move, volatility }: NoteChange): RateModel | undefined {
    const { model } = this;
    if (!model || (!move && volatility === undefined)) return model;
    if (model instanceof MarketModel)
      return (this.inputs.model.params!(this.ownMarket(market)) as MarketModel).bumped({ volatility });
    const { curves } = move ? withRates({ curves: model.curves, timeline: market.timeline }, move) : model;
    if (!(model instanceof GaussianModel)) return (model as ShortRateModel).refitted(curves, volatility ?? 0);
    return bumpedGaussian(new GaussianModel(curves, model.pieces), { volatility }, hasTwoFactors(model) ? 2 : 1);
  }
}
