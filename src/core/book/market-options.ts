import { gridValue } from "../engines/grid/grid";
import { BadInput } from "../errors";
import { type Market, VOL_SHOCK } from "../market/market";
import { bachelier } from "../market/quoting/bachelier";
import { equivalentVol } from "../market/quoting/implied";
import { NORMAL, optionValue, type Quoting } from "../market/quoting/option";
import { capletsOn } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { parSwap } from "../market/underlyings/swap-rate";
import type { Swaption } from "../market/underlyings/swaption";
import type { VolPlace } from "../market/volatility/nodes";
import type { Smile } from "../market/volatility/smile";
import { capletSmiles, swaptionSmile, type VolSurface } from "../market/volatility/surface";
import { bootstrapSigma, CoterminalStrip } from "../models/gaussian/calibration/bootstrap";
import { bermudan, type CallableSwap } from "../products/callable";
import type { BondOption, Caplets, EuropeanSwaption, OptionForm } from "../products/compile";
import { discountedValue, swapFlows } from "../products/flow-options";
import { runToEnd } from "../task";
import { SAME_TIME } from "../time/timeline";
import type { FlowSums } from "./flow-sums";

/** An option per unit of its weight. */
export interface MarketOption {
  /** Roughly the microseconds that `value` takes. */
  readonly cost: number;
  /** The flow sums must have read the state's curves. */
  value(state: Market): number;
}

export interface BermudanMethod {
  /** Hull-White's a. */
  readonly reversion: number;
  /** Whether a Bermudan is its dearest co-terminal European plus today's difference between the two. */
  readonly holdsSwitch?: boolean;
}

/** A swap rate or a caplet's rate: its floating leg and its annuity among the flow sums, and its volatilities. */
interface Rate {
  readonly floating: number;
  readonly annuity: number;
  readonly expiry: number;
  readonly smile: Smile;
  readonly place: number;
}

function growthFlow(payment: number, from: number, to: number, earned = 0): CashFlow {
  return { payment, known: earned, gearing: 1 + earned, from, to, fixing: 0 };
}

const BLACK: Quoting = { type: "lognormal", shift: 0 };

/** Resolves a book's options against market volatilities, once, so that each scenario has only arithmetic left. */
export class MarketOptions {
  readonly volPlaces: VolPlace[] = [];
  private readonly placeNumbers = new Map<string, number>();
  private readonly swapRates = new Map<Swaption, Rate>();

  constructor(
    private readonly market: Market,
    private readonly surface: VolSurface,
    private readonly sums: FlowSums,
    private readonly method: BermudanMethod,
  ) {}

  of(option: OptionForm): MarketOption {
    if (option.kind === "bermudan") return this.bermudan(option.swap);
    if (option.kind === "bondOption") return this.bondOption(option);
    const rates = option.kind === "swaption" ? [this.swapRate(option)] : this.capletRates(option);
    const { strike, side } = option;
    const { sums } = this;
    const { quoting } = this.surface;
    return {
      cost: rates.length / 4,
      value(state) {
        const movedVol = state.part?.(VOL_SHOCK);
        let value = 0;
        for (const { floating, annuity, expiry, smile, place } of rates) {
          const forward = sums.values[floating] / sums.values[annuity];
          const quoted = smile.vol(strike, forward);
          const deviation = (movedVol ? movedVol(quoted, place) : quoted) * Math.sqrt(expiry);
          value += sums.values[annuity] * optionValue(quoting, forward, strike, deviation, side);
        }
        return value;
      },
    };
  }

  private placeOf(expiry: number, tenor: number): number {
    const key = `${expiry} ${tenor}`;
    if (!this.placeNumbers.has(key)) this.placeNumbers.set(key, this.volPlaces.push({ expiry, tenor }) - 1);
    return this.placeNumbers.get(key)!;
  }

  private sumOf(flows: readonly CashFlow[]): number {
    const ladder = this.sums.ladder();
    for (const flow of flows) ladder.add(flow, 1);
    return this.sums.add(ladder);
  }

  private swapRate({ swaption }: EuropeanSwaption): Rate {
    const { expiry, tenor, legs } = swaption;
    let rate = this.swapRates.get(swaption);
    if (rate) return rate;
    const { starts, ends, payments } = legs.floating;
    rate = {
      floating: this.sumOf(payments.map((payment, i) => growthFlow(payment, starts[i], ends[i]))),
      annuity: this.sumOf(legs.fixed.payments.map((payment, i) => knownFlow(payment, legs.fixed.accruals[i]))),
      expiry,
      smile: swaptionSmile(this.surface, swaption, parSwap(this.market.curves, legs).rate),
      place: this.placeOf(expiry, tenor),
    };
    this.swapRates.set(swaption, rate);
    return rate;
  }

  private capletRates({ periods }: Caplets): Rate[] {
    const caplets = capletsOn(this.market.curves, periods);
    const smiles = capletSmiles(this.surface, caplets);
    return caplets.map(({ fixing, start, end, payment, accrual, expiry, earned }, i) => ({
      floating: this.sumOf([growthFlow(payment, earned === undefined ? start : Math.max(start, 0), end, earned)]),
      annuity: this.sumOf([knownFlow(payment, accrual)]),
      expiry,
      smile: smiles[i],
      place: this.placeOf(Math.max(fixing, 0), end - start),
    }));
  }

  /**
   * Black's formula on the forward bond. Its annual yield y takes the volatility of the swaption with the same expiry
   * and length τ, so that the price's own is τ·σ/(1 + y).
   */
  private bondOption({ expiry, maturity, strike, side }: BondOption): MarketOption {
    const { quoting, swaptions } = this.surface;
    if (!swaptions)
      throw new BadInput("needs the volatilities of swaptions, but vols holds those of caps only. Add them.");
    const length = maturity - expiry;
    const yieldOf = (price: number): number => price ** (-1 / length) - 1;
    const { discount: today } = this.market.curves;
    const smile = swaptions(expiry, length, yieldOf(today.discount(maturity) / today.discount(expiry)));
    const place = this.placeOf(expiry, length);
    const strikeYield = yieldOf(strike);
    return {
      cost: 1,
      value(state) {
        const [{ discount }, movedVol] = [state.curves, state.part?.(VOL_SHOCK)];
        const bond = discount.discount(maturity) / discount.discount(expiry);
        const forward = yieldOf(bond);
        const quoted = smile.vol(strikeYield, forward);
        const vol = movedVol ? movedVol(quoted, place) : quoted;
        const normalVol = equivalentVol(quoting, NORMAL, { forward, strike: strikeYield, expiry, vol });
        const deviation = (length * normalVol * Math.sqrt(expiry)) / (1 + forward);
        return discount.discount(expiry) * optionValue(BLACK, bond, strike, deviation, side);
      },
    };
  }

  private bermudan(swap: CallableSwap): MarketOption {
    const { market, method } = this;
    const strip = new CoterminalStrip(market.curves, market.timeline, swap, this.surface);
    const places = strip.members.map(({ expiry, tenor }) => this.placeOf(expiry, tenor));
    const quotes = (state: Market): ReturnType<CoterminalStrip["quotes"]> => {
      const movedVol = state.part?.(VOL_SHOCK);
      return strip.quotes(state.curves, movedVol && ((vol, member) => movedVol(vol, places[member])));
    };
    const inFull = (state: Market): number => {
      const { model } = bootstrapSigma(state.curves, method.reversion, quotes(state));
      return runToEnd(gridValue(model, bermudan(state.curves, swap)));
    };
    const { exercises, side, legs } = swap;
    const flows = exercises.length * legs.fixed.ends.length;
    if (!method.holdsSwitch) return { cost: 20 * exercises.length + flows / 2, value: inFull };

    const dearest = (state: Market): number => {
      const { curves } = state;
      const [{ time, period }] = exercises;
      let most = time < SAME_TIME ? Math.max(discountedValue(curves.discount, swapFlows(curves, swap, period)), 0) : 0;
      for (const { annuity, forward, strike, expiry, normalVol } of quotes(state))
        most = Math.max(most, annuity * bachelier({ forward, strike, expiry, vol: normalVol, side }));
      return most;
    };
    const switchValue = inFull(market) - dearest(market);
    return { cost: exercises.length + flows / 10, value: (state) => dearest(state) + switchValue };
  }
}
