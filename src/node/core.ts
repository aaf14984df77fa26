// The core's public face. Every name here is a promise, so it holds only what a program needs to price.
export { BadInput, NoSolution } from "../core/errors";
export { cdsLegs, trancheLegs } from "./pricing/credit";
export type { Cds, CreditLegs, PoolName, Tranche } from "./pricing/credit";
export { discountFactor } from "./pricing/curves";
export type { HazardCurve, ZeroCurve } from "./pricing/curves";
export { impliedVolatility, optionPrice } from "./pricing/options";
export type { EuropeanOption } from "./pricing/options";
export { hullWhiteSwaption, parSwap } from "./pricing/rates";
export type { HullWhite, Swap, Swaption } from "./pricing/rates";
