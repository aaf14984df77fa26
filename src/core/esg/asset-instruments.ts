// Claims on a share, a currency or a price index. Each has a level, and an income: dividends, foreign rates or real rates.

import { BadInput } from "../errors";
import { type AssetForward, assetForward } from "../market/assets/asset";
import { assetAnchor, inflationAnchor } from "../market/fitted-surfaces/moneyness";
import { volAtStrike } from "../market/fitted-surfaces/surface";
import { DIVIDENDS, FITTED_VOLS, type Market, partOf, SPOT } from "../market/market";
import type { Monomial } from "../market/market-data";
import { black } from "../market/quoting/black";
import type { AssetRight, UnderlyingFlow } from "../products/product";
import { SAME_TIME } from "../time/timeline";
import { type Instrument, type ScenarioAsset, type Valuer, weightOf } from "./market";

/** @param delivery Years from the scenario's own date. */
export function forwardOn(now: Market, { spotTime }: ScenarioAsset, delivery: number): AssetForward {
  if (!(partOf(now, SPOT) > 0))
    throw new BadInput("its index falls to 0 or below on a path. Fit the index with transform=logdifference.");
  const asset = { spot: partOf(now, SPOT), discount: now.curves.discount, income: partOf(now, DIVIDENDS) };
  return assetForward(asset, delivery, { spotTime, delivery });
}

/** The price for delivery at a time, as the compiled forms hold it. */
export function deliveryPrice({ name }: ScenarioAsset, time: number): Monomial {
  return { size: 1, factors: [{ curve: name, time, power: 1 }] };
}

/** The amount as it is expected `asOf` years from today. Its prices of earlier dates are the path's. */
export function expectedAmount(asset: ScenarioAsset, { size, factors }: Monomial, asOf: number): Valuer {
  return (_, earlier) => {
    let amount = size;
    for (const { time, power } of factors)
      amount *= forwardOn(earlier(Math.min(time, asOf)), asset, Math.max(time - asOf, 0)).forward ** power;
    return amount;
  };
}

export function indexedFlow(asset: ScenarioAsset, flow: UnderlyingFlow): Instrument {
  return (ageing) => {
    const amount = expectedAmount(asset, flow, Math.min(ageing.age, flow.payment));
    return (now, earlier) => amount(now, earlier) * weightOf(flow.payment, now, ageing);
  };
}

/** The moneyness is measured from this scenario's own spot and curves. */
export function assetVolOn(
  now: Market,
  { spot, discount, incomeDiscount }: AssetForward,
  strike: number,
  expiry: number,
): number {
  const { form, coefficients } = partOf(now, FITTED_VOLS.equity);
  return volAtStrike(form, coefficients, strike, assetAnchor(form.moneyness, spot, discount, incomeDiscount), expiry);
}

/** The lengths that a year can have once its dates are rolled. */
const A_YEAR = { least: 0.98, most: 1.02 };

/** A surface of inflation holds year-on-year caplets, by their rates. @param years The caplet's period. */
function inflationVolOn(now: Market, end: AssetForward, strike: number, growth: number, years: number): number {
  if (years > A_YEAR.most)
    throw new BadInput("runs for over a year at once, but the surface is of year-on-year caps. Give it its own Vol.");
  const { form, coefficients } = partOf(now, FITTED_VOLS.equity);
  const rateOf = (total: number): number => total ** (years < A_YEAR.least ? 1 / years : 1) - 1;
  const anchor = inflationAnchor(form.moneyness, rateOf(growth), end.discount, end.incomeDiscount);
  return volAtStrike(form, coefficients, rateOf(strike), anchor, end.expiry);
}

/**
 * A European option, settled in cash. One on a price index has variance only within its own period.
 * @param heldVol To use in place of the scenarios' surface.
 */
export function optionOnAsset(asset: ScenarioAsset, right: AssetRight, heldVol: number | undefined): Instrument {
  const { payment, strike, side } = right;
  const isInflation = asset.kind === "inflation";
  const exercise = isInflation ? payment : right.expiry;
  return (ageing) => {
    const { age } = ageing;
    const expiry = Math.min(right.expiry, exercise - age);
    const expected = expectedAmount(asset, right.forward, Math.min(age, exercise));
    if (expiry <= SAME_TIME)
      return (now, earlier) => Math.max(side * (expected(now, earlier) - strike), 0) * weightOf(payment, now, ageing);
    return (now, earlier) => {
      const delivery = forwardOn(now, asset, payment - age);
      const forward = isInflation ? expected(now, earlier) : delivery.forward;
      const vol =
        heldVol ??
        (isInflation
          ? inflationVolOn(now, delivery, strike, forward, right.expiry)
          : assetVolOn(now, delivery, strike, expiry));
      return delivery.discount * black({ forward, strike, expiry, vol, side });
    };
  };
}
