// Caplets and European swaptions, whose rates and annuities stand among a book's flow sums.

import type { Curve, Curves } from "../market/curves/curve";
import type { FlowSums } from "../market/flow-sums";
import { VOL_SHOCK } from "../market/market";
import { type CurveNames, curvesOn } from "../market/market-data";
import { optionValue, optionGreeks } from "../market/quoting/option";
import { type RatePeriod, interestFlow, varianceTime, capletsOn } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { parSwap } from "../market/underlyings/swap-rate";
import { type Swaption, cashOptionlet } from "../market/underlyings/swaption";
import { type Smile, FlatSmile } from "../market/volatility/smile";
import { swaptionSmile, capletSmiles, type VolSurface } from "../market/volatility/surface";
import { differenced, CENTRAL_SLOPE } from "../math/differences";
import type { EuropeanSwaption, Caplets } from "../products/compile";
import type { Kink } from "../products/expression";
import { hasSteps } from "../products/flow-options";
import type { TradePart } from "../products/trade";
import { runToEnd } from "../task";
import { dearestEuropean } from "./callable-options";
import type { MarketOption } from "./option-value";
import { movedVol, type OnVols, type OptionVols } from "./option-vols";

/** A swap rate or a caplet's rate: its floating leg and its annuity among the flow sums. */
interface Rate {
  readonly floating: number;
  readonly annuity: number;
  readonly expiry: number;
  readonly place: number;
}

/** A caplet that many caps may have. */
interface SharedCaplet {
  readonly period: RatePeriod;
  /** Its smile on the first volatilities and curve that it was read on. */
  first?: { readonly surface: VolSurface; readonly projection: Curve; readonly smile: Smile };
}

interface CapletRate extends Rate, SharedCaplet {
  readonly on: CurveNames;
}

const SMILE_STEP = 1e-7;
/** Of the caplets that fix on one day, so many are kept for other caps to share. */
const MOST_ON_A_DAY = 32;

export class RateOptions {
  private readonly swapRates = new WeakMap<Swaption, { on: CurveNames; rate: Rate }>();
  /** By the day of the fixing. A large book of caps has each caplet many times. */
  private readonly capletRates = new Map<number, CapletRate[]>();
  private lastCap: { whole: readonly RatePeriod[]; smiles: OnVols<Smile[]> } | undefined;

  constructor(
    private readonly vols: OptionVols,
    private readonly sums: FlowSums,
  ) {}

  caplets(option: Caplets, part: TradePart): MarketOption {
    const rates = option.periods.map((period) => this.capletRate(period, part.on));
    return this.onRates(option, rates, this.capletSmiles(option.whole, part), option.first);
  }

  swaption(option: EuropeanSwaption, part: TradePart): MarketOption {
    const { swaption, swap, isCash } = option;
    const smiles = this.vols.onVols(part, "swaption", (surface, curves) => [
      swaptionSmile(surface, swaption, parSwap(curves, swaption.legs).rate),
    ]);
    if (hasSteps(swap)) return dearestEuropean(this.vols, swap, part);
    return isCash
      ? this.cashSwaption(option, part.on, smiles)
      : this.onRates(option, [this.swapRate(swaption, part.on)], smiles);
  }

  private cashSwaption(
    { swaption, strike, side }: EuropeanSwaption,
    on: CurveNames,
    smiles: OnVols<Smile[]>,
  ): MarketOption {
    const place = this.vols.placeOf(swaption.expiry, swaption.tenor);
    return {
      cost: swaption.legs.fixed.ends.length,
      value(state) {
        const [{ forward, annuity, expiry }, { quoting, made }] = [
          cashOptionlet(curvesOn(state, on), swaption),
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

  private sumOf(flows: readonly CashFlow[], on: CurveNames): number {
    return this.sums.add(this.sums.ladder().add(flows, 1, on));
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
      place: this.vols.placeOf(expiry, tenor),
    };
    this.swapRates.set(swaption, { on, rate });
    return rate;
  }

  private knownCaplet(period: RatePeriod, on: CurveNames): CapletRate | undefined {
    return this.capletRates
      .get(period.fixingPoint)
      ?.find((rate) => isSamePeriod(rate.period, period) && isSameCurves(rate.on, on));
  }

  private capletRate(period: RatePeriod, on: CurveNames): CapletRate {
    const known = this.knownCaplet(period, on);
    if (known) return known;
    const rate = {
      floating: this.sumOf([interestFlow(period)], on),
      annuity: this.sumOf([knownFlow(period.payment, period.accrual)], on),
      expiry: varianceTime(period),
      place: this.vols.placeOf(Math.max(period.fixing, 0), period.end - period.start),
      period,
      on,
    };
    const onTheDay = this.capletRates.get(period.fixingPoint) ?? [];
    if (onTheDay.length < MOST_ON_A_DAY && !period.interest)
      this.capletRates.set(period.fixingPoint, [...onTheDay, rate]);
    return rate;
  }

  /** The pieces of one leg come one after another, and share its smiles. */
  private capletSmiles(whole: readonly RatePeriod[], part: TradePart): OnVols<Smile[]> {
    if (this.lastCap?.whole !== whole) {
      const caplets = whole.map((period) => this.knownCaplet(period, part.on) ?? { period });
      this.lastCap = { whole, smiles: this.vols.onVols(part, "cap", smilesOfCap(caplets)) };
    }
    return this.lastCap.smiles;
  }
}

function smilesOfCap(caplets: readonly SharedCaplet[]): (surface: VolSurface, curves: Curves) => Smile[] {
  return (surface, curves) => {
    const periods = caplets.map(({ period }) => period);
    const smiles = capletSmiles(surface, capletsOn(curves, periods));
    // Under flat volatilities of caps, a caplet's smile is that of its whole cap.
    if (surface.caps) return smiles;
    const { projection } = curves;
    return smiles.map((smile, i) => {
      const first = (caplets[i].first ??= { surface, projection, smile });
      return first.surface === surface && first.projection === projection ? first.smile : smile;
    });
  };
}

function isSamePeriod(a: RatePeriod, b: RatePeriod): boolean {
  const hasSameTimes = a.fixing === b.fixing && a.start === b.start && a.end === b.end && a.payment === b.payment;
  return hasSameTimes && a.accrual === b.accrual && a.earned === b.earned && a.interest === b.interest;
}

function isSameCurves(a: CurveNames, b: CurveNames): boolean {
  return (
    a.discount === b.discount &&
    a.projection === b.projection &&
    a.creditSpread === b.creditSpread &&
    a.issuer === b.issuer
  );
}
