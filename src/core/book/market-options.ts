import { gridValue } from "../engines/grid/grid";
import { BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import type { FlowSums } from "../market/flow-sums";
import { type Market, VOLS, partOf, VOL_SHOCK } from "../market/market";
import { MARKET_INDEX, MARKET_DATA, type CurveNames, curvesOn } from "../market/market-data";
import { bachelier } from "../market/quoting/bachelier";
import { equivalentVol } from "../market/quoting/implied";
import { type Quoting, optionValue, optionGreeks, NORMAL } from "../market/quoting/option";
import { type Bond, yieldOf, atYield } from "../market/underlyings/bond";
import { type RatePeriod, interestFlow, varianceTime, capletsOn } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { parSwap } from "../market/underlyings/swap-rate";
import { type Swaption, cashOptionlet } from "../market/underlyings/swaption";
import type { VolPlace } from "../market/volatility/nodes";
import { type Smile, FlatSmile } from "../market/volatility/smile";
import { type VolSurface, flatSurface, swaptionSmile, capletSmiles } from "../market/volatility/surface";
import { differenced, CENTRAL_SLOPE } from "../math/differences";
import {
  type StripQuote,
  CoterminalStrip,
  USUAL_REVERSION,
  bootstrapSigma,
} from "../models/gaussian/calibration/bootstrap";
import { type CallableSwap, bermudan } from "../products/callable";
import type { OptionForm, EuropeanSwaption, Caplets, BondOption } from "../products/compile";
import type { Kink } from "../products/expression";
import { hasSteps, NO_FLOWS, discountedValue, swapFlows } from "../products/flow-options";
import { forwardBondPrice } from "../products/product";
import type { TradePart } from "../products/trade";
import { runToEnd } from "../task";
import { SAME_TIME } from "../time/timeline";
import { assetOptionOn, protectionOn } from "./market-claims";
import { noteOn } from "./market-notes";

/** Takes a value's derivatives: in sums of flows, and in whatever volatility is read next from `heard`. */
export interface OptionSlopes {
  ladder(ladder: number, slope: number): void;
  readonly heard: Market;
  vega: number;
}

/** An option per unit of its weight, in its own currency. */
export interface MarketOption {
  /** Roughly the microseconds that `value` takes. */
  readonly cost: number;
  /** What must be said beside its value on today's market. */
  readonly warning?: string;
  /** The flow sums must have read the state's curves. */
  value(state: Market): number;
  /** Gives `weight` times its derivatives. Only those that `hasSlopes` accepts have it. */
  slopes?(state: Market, weight: number, sink: OptionSlopes): void;
}

export interface BermudanMethod {
  /** Hull-White's a. 1% by default. */
  readonly reversion?: number;
  /** Whether a Bermudan is its dearest co-terminal European plus today's difference between the two. */
  readonly holdsSwitch?: boolean;
}

/** A swap rate or a caplet's rate: its floating leg and its annuity among the flow sums. */
interface Rate {
  readonly floating: number;
  readonly annuity: number;
  readonly expiry: number;
  readonly place: number;
}

/** What is made of the volatilities of a state. */
type OnVols<T> = (state: Market) => { readonly quoting: Quoting; readonly made: T };

const BLACK: Quoting = { type: "lognormal", shift: 0 };
const SMILE_STEP = 1e-7;

/**
 * A trade's own volatility comes first. Then those that the function was given: one number is for all currencies, and a
 * table for that of the market's index. Then the market's own.
 */
export function surfaceFor(
  market: Market,
  { on, vol }: Pick<TradePart, "on" | "vol">,
  kind: "swaption" | "cap",
): VolSurface {
  if (vol) return flatSurface({ type: vol.type ?? "normal", shift: 0 }, vol.level);
  const given = market.part?.(VOLS);
  if (given && (given.isFlat || on.index === undefined || on.currency === market.part?.(MARKET_INDEX)?.currency))
    return given;
  if (on.index === undefined)
    throw new BadInput("is an option, but vols is empty. Enter a volatility, such as 65bp, or a table of them.");
  const own = partOf(market, MARKET_DATA).rateVols(on.index, kind);
  if (own) return own.surface;
  throw new BadInput(
    `is an option, but the market has no volatilities of ${on.index}. Add ${kind} rows, or give the trade its own Vol.`,
  );
}

/** Whether all its derivatives follow from those in discount factors and volatilities. */
export function hasSlopes(market: Market, part: TradePart): boolean {
  const isPlain = (form: OptionForm): boolean =>
    (form.kind === "caplets" || (form.kind === "swaption" && !form.isCash && !hasSteps(form.swap))) &&
    !surfaceFor(market, part, form.kind === "caplets" ? "cap" : "swaption").readsCurves;
  return !part.on.creditSpread && part.on.issuer === undefined && part.options.every(isPlain);
}

function movedVol(state: Market, vol: number, place: number, { type }: Quoting): number {
  return state.part?.(VOL_SHOCK)?.(vol, place, type) ?? vol;
}

/** Resolves a book's options against market volatilities, once, so that each scenario has only arithmetic left. */
export class MarketOptions {
  readonly volPlaces: VolPlace[] = [];
  private readonly placeNumbers = new Map<string, number>();
  private readonly swapRates = new Map<Swaption, { on: CurveNames; rate: Rate }>();
  private lastCap: { whole: readonly RatePeriod[]; smiles: OnVols<Smile[]> } | undefined;

  constructor(
    private readonly market: Market,
    private readonly sums: FlowSums,
    private readonly method: BermudanMethod,
  ) {}

  of(option: OptionForm, part: TradePart): MarketOption {
    switch (option.kind) {
      case "caplets":
        return this.onRates(
          option,
          this.capletRates(option, part.on),
          this.capletSmiles(option.whole, part),
          option.first,
        );
      case "swaption":
        return this.swaption(option, part);
      case "bermudan":
        return this.bermudan(option.swap, part);
      case "bondOption":
        return this.bondOption(option, part);
      case "assetOption":
        return assetOptionOn(option, part);
      case "note":
        return noteOn(option.note, this.market, {
          on: part.on,
          reversion: this.method.reversion ?? USUAL_REVERSION,
          surface: (state, kind, index) =>
            surfaceFor(state, { ...part, on: { ...part.on, index: index ?? part.on.index } }, kind),
          placeOf: (expiry, tenor) => this.placeOf(expiry, tenor),
        });
      case "protection":
        return protectionOn(option, part);
    }
  }

  /** It is made at once on today's market, so that a refusal comes early, and again only for other quotes. */
  private onVols<T>(
    part: TradePart,
    kind: "swaption" | "cap",
    make: (surface: VolSurface, curves: Curves) => T,
  ): OnVols<T> {
    const on = (state: Market, surface: VolSurface): ReturnType<OnVols<T>> => ({
      quoting: surface.quoting,
      made: make(surface, curvesOn(state, part.on)),
    });
    const surface = surfaceFor(this.market, part, kind);
    const today = on(this.market, surface);
    if (part.vol || surface === this.market.part?.(VOLS)) return () => today;
    let last = { surface, value: today };
    return (state) => {
      const current = surfaceFor(state, part, kind);
      if (current === surface) return today;
      if (current !== last.surface) last = { surface: current, value: on(state, current) };
      return last.value;
    };
  }

  /** @param first Where the rates' smiles start among `smiles`. */
  private onRates({ strike, side }: Kink, rates: readonly Rate[], smiles: OnVols<Smile[]>, first = 0): MarketOption {
    const { sums } = this;
    return {
      cost: rates.length / 4,
      value(state) {
        const [{ quoting, made }, shock] = [smiles(state), state.part?.(VOL_SHOCK)];
        let value = 0;
        for (let i = 0; i < rates.length; i++) {
          const { floating, annuity, expiry, place } = rates[i];
          const forward = sums.values[floating] / sums.values[annuity];
          const quoted = made[first + i].vol(strike, forward);
          const deviation = (shock ? shock(quoted, place, quoting.type) : quoted) * Math.sqrt(expiry);
          value += sums.values[annuity] * optionValue(quoting, forward, strike, deviation, side);
        }
        return value;
      },
      slopes(state, weight, sink) {
        const [{ quoting, made }, heard] = [smiles(state), smiles(sink.heard).made];
        rates.forEach(({ floating, annuity, expiry }, i) => {
          const [smile, forward] = [made[first + i], sums.values[floating] / sums.values[annuity]];
          const vol = smile.vol(strike, forward);
          const greeks = optionGreeks(quoting, { forward, strike, expiry, vol, side });
          const skew =
            smile instanceof FlatSmile
              ? 0
              : runToEnd(differenced(CENTRAL_SLOPE, SMILE_STEP, (move) => [smile.vol(strike, forward + move)]))[0];
          const delta = greeks.delta + greeks.vega * skew;
          sink.ladder(floating, weight * delta);
          sink.ladder(
            annuity,
            weight * (optionValue(quoting, forward, strike, vol * Math.sqrt(expiry), side) - forward * delta),
          );
          sink.vega = weight * sums.values[annuity] * greeks.vega;
          heard[first + i].vol(strike, forward);
        });
      },
    };
  }

  private placeOf(expiry: number, tenor: number): number {
    const key = `${expiry} ${tenor}`;
    if (!this.placeNumbers.has(key)) this.placeNumbers.set(key, this.volPlaces.push({ expiry, tenor }) - 1);
    return this.placeNumbers.get(key)!;
  }

  private sumOf(flows: readonly CashFlow[], on: CurveNames): number {
    return this.sums.add(this.sums.ladder().add(flows, 1, on));
  }

  private swaption(option: EuropeanSwaption, part: TradePart): MarketOption {
    const { swaption, swap, strike, side, isCash } = option;
    const smiles = this.onVols(part, "swaption", (surface, curves) => [
      swaptionSmile(surface, swaption, parSwap(curves, swaption.legs).rate),
    ]);
    if (hasSteps(swap)) return this.dearestEuropean(swap, part);
    if (!isCash) return this.onRates(option, [this.swapRate(swaption, part.on)], smiles);
    const place = this.placeOf(swaption.expiry, swaption.tenor);
    return {
      cost: swaption.legs.fixed.ends.length,
      value(state) {
        const [{ forward, annuity, expiry }, { quoting, made }] = [
          cashOptionlet(curvesOn(state, part.on), swaption),
          smiles(state),
        ];
        return (
          annuity *
          optionValue(
            quoting,
            forward,
            strike,
            movedVol(state, made[0].vol(strike, forward), place, quoting) * Math.sqrt(expiry),
            side,
          )
        );
      },
    };
  }

  private swapRate(swaption: Swaption, on: CurveNames): Rate {
    const { expiry, tenor, legs } = swaption;
    const known = this.swapRates.get(swaption);
    if (known?.on === on) return known.rate;
    const { starts, ends, payments } = legs.floating;
    const rate = {
      floating: this.sumOf(
        payments.map((payment, i) => ({ payment, known: 0, gearing: 1, from: starts[i], to: ends[i], fixing: 0 })),
        on,
      ),
      annuity: this.sumOf(
        legs.fixed.payments.map((payment, i) => knownFlow(payment, legs.fixed.accruals[i])),
        on,
      ),
      expiry,
      place: this.placeOf(expiry, tenor),
    };
    this.swapRates.set(swaption, { on, rate });
    return rate;
  }

  private capletRates({ periods }: Caplets, on: CurveNames): Rate[] {
    return periods.map((period) => ({
      floating: this.sumOf([interestFlow(period)], on),
      annuity: this.sumOf([knownFlow(period.payment, period.accrual)], on),
      expiry: varianceTime(period),
      place: this.placeOf(Math.max(period.fixing, 0), period.end - period.start),
    }));
  }

  /** The pieces of one leg come one after another, and share its smiles. */
  private capletSmiles(whole: readonly RatePeriod[], part: TradePart): OnVols<Smile[]> {
    if (this.lastCap?.whole !== whole)
      this.lastCap = {
        whole,
        smiles: this.onVols(part, "cap", (surface, curves) => capletSmiles(surface, capletsOn(curves, whole))),
      };
    return this.lastCap.smiles;
  }

  /**
   * Black's formula on the forward bond. Its annual yield takes the volatility σ of the swaption with the same expiry and
   * length, so that the price's own is σ times the modified duration. A trade's own lognormal volatility is the price's.
   */
  private bondOption(option: BondOption, part: TradePart): MarketOption {
    const { expiry, maturity, strike, side, coupons = NO_FLOWS } = option;
    const length = maturity - expiry;
    const flows = [...coupons.times.map((time, i) => knownFlow(time, coupons.amounts[i])), knownFlow(maturity, 1)];
    const bond: Bond = {
      settlement: expiry,
      accrued: 0,
      flows,
      paymentPoints: [],
      yieldTimes: flows.map(({ payment }) => payment - expiry),
      couponsAYear: 1,
    };
    const yieldAt = (price: number): number =>
      flows.length === 1 ? price ** (-1 / length) - 1 : yieldOf(bond, price, 1);
    const smile = this.onVols(part, "swaption", ({ swaptions }, { discount }) => {
      if (!swaptions)
        throw new BadInput("needs the volatilities of swaptions, but vols holds those of caps only. Add them.");
      return swaptions(expiry, length, yieldAt(forwardBondPrice(discount, option)));
    });
    const [place, strikeYield] = [this.placeOf(expiry, length), yieldAt(strike)];
    return {
      cost: flows.length,
      value(state) {
        const [{ discount }, { quoting, made }] = [curvesOn(state, part.on), smile(state)];
        const price = forwardBondPrice(discount, option);
        const forward = yieldAt(price);
        const vol = movedVol(state, made.vol(strikeYield, forward), place, quoting);
        const priceVol =
          part.vol?.type === "lognormal"
            ? vol
            : atYield(bond, forward, 1).modifiedDuration *
              equivalentVol(quoting, NORMAL, { forward, strike: strikeYield, expiry, vol });
        return discount.discount(expiry) * optionValue(BLACK, price, strike, priceVol * Math.sqrt(expiry), side);
      },
    };
  }

  /** The swap's co-terminal Europeans in a state. */
  private coterminalQuotes(swap: CallableSwap, part: TradePart): (state: Market, curves: Curves) => StripQuote[] {
    const strip = this.onVols(
      part,
      "swaption",
      (surface, curves) => new CoterminalStrip(curves, swap.legs.timeline, swap, surface),
    );
    const places = strip(this.market).made.members.map(({ expiry, tenor }) => this.placeOf(expiry, tenor));
    return (state, curves) => {
      const { quoting, made } = strip(state);
      return made.quotes(curves, (vol, member) => movedVol(state, vol, places[member], quoting));
    };
  }

  private dearestEuropean(
    swap: CallableSwap,
    part: TradePart,
    quotes = this.coterminalQuotes(swap, part),
  ): MarketOption {
    const { exercises, side, legs } = swap;
    const [{ time, period }] = exercises;
    return {
      cost: exercises.length * (1 + legs.fixed.ends.length / 10),
      value(state) {
        const curves = curvesOn(state, part.on);
        let most =
          time < SAME_TIME ? Math.max(discountedValue(curves.discount, swapFlows(curves, swap, period)), 0) : 0;
        for (const { annuity, forward, strike, expiry, normalVol } of quotes(state, curves))
          most = Math.max(most, annuity * bachelier({ forward, strike, expiry, vol: normalVol, side }));
        return most;
      },
    };
  }

  private bermudan(swap: CallableSwap, part: TradePart): MarketOption {
    const { market, method } = this;
    const quotes = this.coterminalQuotes(swap, part);
    const inFull = (state: Market): number => {
      const curves = curvesOn(state, part.on);
      const { model } = bootstrapSigma(curves, method.reversion ?? USUAL_REVERSION, quotes(state, curves));
      return runToEnd(gridValue(model, bermudan(curves, swap)));
    };
    const { exercises, legs } = swap;
    if (!method.holdsSwitch) return { cost: exercises.length * (20 + legs.fixed.ends.length / 2), value: inFull };
    const dearest = this.dearestEuropean(swap, part, quotes);
    const switchValue = inFull(market) - dearest.value(market);
    return { cost: dearest.cost, value: (state) => dearest.value(state) + switchValue };
  }
}
