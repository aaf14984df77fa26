import { coupon as bondCoupon } from "../../vanilla/readers/bond";
import { quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { notional } from "../../../cells/quantities";
import { flag, orBlank, text } from "../../../cells/reader";
import { isRowCounter } from "../../../cells/table/dictionary";
import { frequency } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import type { TradeKind } from "../../../core/products/booking";
import { KINDS_BY_NAME } from "../../../core/products/resolve";
import type { TradeTerms } from "../../../core/products/trade";
import type { RateIndex } from "../../../core/time/conventions";
import { dayCount } from "../../shared/conventions";
import { parseRateIndex } from "../../shared/rate-index";
import { strike } from "../../shared/strike";
import { fixing } from "../../vanilla/readers/swap";
import { figure } from "../../../core/format";
import type { Features } from "../../../core/products/features";
import { indexNamedIn } from "../../../core/products/formula/parser";
import type { TradeRows } from "./trade-columns";
import { featuresReader, rateOrFormula } from "./trade-features";
import { anyCell, missing, tradeCells } from "./trade-cells";
import { dateRulesReader, tradeTimesReader } from "./trade-times";
import { type Style, style, styled, tradeType, heldNotional, holding, sideOf, sideWord } from "./trade-words";
import { tradeStrikeReader } from "./trade-strikes";

/** Reads one row. Cells that do not apply to its type are not looked at. */
export function termsReader(rows: TradeRows, rateNameAt = indexNames(rows)): (row: number, id: string) => TradeTerms {
  const { column, filled } = tradeCells(rows);
  const [typeAt, notionalAt, givenNotionalAt] = [
    rows.column("Type").byRow(tradeType),
    column("Notional", notional),
    filled("Notional", notional),
  ];
  const [sideAt, holdingAt, sideCellAt] = [
    column("Side", sideWord),
    column("Position", holding),
    column("Side", anyCell),
  ];
  const [timesOf, strikeOf] = [tradeTimesReader(rows), tradeStrikeReader(rows)];
  const [couponAt, givenStrikeAt] = [filled("Coupon", strike), filled("Strike", strike)];
  const [formulaAt, bondCouponAt] = [filled("Coupon", rateOrFormula), column("Coupon", bondCoupon)];
  const [frequencyAt, floatFrequencyAt] = [filled("Frequency", frequency), filled("Float frequency", frequency)];
  const [dayCountAt, floatDayCountAt] = [filled("Day count", dayCount), filled("Float day count", dayCount)];
  const [fixingAt, nextFixingAt, firstPeriodAt] = [
    filled("Fixing", fixing),
    filled("Next fixing", fixing),
    filled("First period", flag),
  ];
  const [typeWordAt, currencyAt, styleAt] = [column("Type", text), filled("Currency", text), filled("Style", style)];
  const [counterpartyAt, nettingSetAt] = [filled("Counterparty", text), filled("Netting set", text)];
  const [dateRulesAt, featuresAt] = [
    dateRulesReader(rows),
    featuresReader((label) => rows.find(label), rows.sendsBlanks === true),
  ];
  const [underlyingAt, exercisesAt] = [filled("Underlying", text), filled("Exercises", anyCell)];
  const couponCellAt = column("Coupon", anyCell);

  /** The features that stand in the plain columns. */
  const withPlain = (row: number, kind: TradeKind, features: Features, given: Style | undefined): Features => {
    if (kind.takes?.includes("coupon"))
      return { ...features, coupon: bondCouponAt(row) ?? missing("Coupon", "the bond's coupon") };
    if (given === "zero-coupon" && kind.takes?.includes("isZeroCoupon")) return { ...features, isZeroCoupon: true };
    if (kind.strike !== "formula") return features;
    const [formula, fixed] = [formulaAt(row), givenStrikeAt(row)];
    if (fixed && (fixed.fromForward || (formula ?? fixed.rate) !== fixed.rate))
      throw new BadInput("its Strike and its Coupon differ. Keep one.");
    return {
      ...features,
      formula:
        formula ??
        fixed?.rate ??
        features.strikes?.[0] ??
        (kind.takes?.includes("funding") && couponCellAt(row) === 0 ? 0 : undefined) ??
        missing("Coupon", "a rate or a formula, such as 3% or RATE+20bp,"),
    };
  };

  return (row, id) => {
    const given = styleAt(row);
    const listed = KINDS_BY_NAME.get(typeAt(row))!;
    const kind = styled(listed, given ?? (listed.asBermudan && exercisesAt(row) ? "bermudan" : undefined));
    const { name: type, takes } = kind;
    const { start, tenor, maturity, effective } = timesOf(row, kind);
    const hasLegs = kind.legs !== "none";
    const floats = hasLegs && kind.legs !== "fixed";
    const isFixed = floats && kind.start !== "expiry";
    const [size, features] = sizeOf(withPlain(row, kind, featuresAt(row, kind), given), row);
    if (kind.strike !== "rate" && !hasLegs && couponAt(row)?.rate)
      throw new BadInput(`a ${type} pays none. Leave it out.`, "Coupon");
    const dateRules = dateRulesAt?.(row);
    if (dateRules?.paymentLag && (!hasLegs || kind.isOnePeriod))
      throw new BadInput(`a ${type} takes none. Leave it out.`, "Payment lag");
    const isOis = /^\W*ois\W*$/i.test(typeWordAt(row)!);
    const underlying = floats ? underlyingAt(row) : undefined;
    const indexName =
      rateNameAt(row) ??
      (underlying && parseRateIndex(underlying)
        ? underlying
        : (indexNamedIn(features.funding) ?? indexNamedIn(features.formula)));
    const word = sideAt(row);
    if ("buyer" in Object(kind.sides) && /^(long|short)$/.test(labelKey(sideCellAt(row))))
      throw new BadInput(
        "could be said of the protection or of the credit. Enter buyer or seller of protection.",
        "Side",
      );
    return {
      id,
      type,
      shape: kind,
      side: sideOf(kind, word),
      notional: heldNotional(kind, size, word, holdingAt(row)),
      start,
      effective,
      firstPeriod: takes?.includes("firstPeriod") ? firstPeriodAt(row) : undefined,
      index: floats ? indexOf(isOis, indexName) : undefined,
      indexName,
      currency: currencyAt(row)?.trim().toUpperCase(),
      dateRules,
      tenor,
      maturity,
      strike: strikeOf(row, kind, features),
      frequency: hasLegs && !kind.isOnePeriod ? frequencyAt(row) : undefined,
      dayCount: hasLegs ? dayCountAt(row) : undefined,
      floatFrequency: floats ? floatFrequencyAt(row) : undefined,
      floatDayCount: floats ? floatDayCountAt(row) : undefined,
      fixing: isFixed ? fixingAt(row) : undefined,
      nextFixing: isFixed ? nextFixingAt(row) : undefined,
      counterparty: counterpartyAt(row)?.trim(),
      nettingSet: nettingSetAt(row)?.trim(),
      features,
    };
  };

  /** Notionals are shares of the Notional if the first is 1. Otherwise they are amounts, and become such shares. */
  function sizeOf(features: Features, row: number): [notional: number, features: Features] {
    const first = features.notionals?.[0];
    if (typeof first !== "number" || first === 1)
      return [notionalAt(row) ?? missing("Notional", notional.accepts), features];
    const size = givenNotionalAt(row) ?? first;
    if (Math.abs(size) !== first)
      throw new BadInput(
        `start at ${figure(first)}, but the Notional is ${figure(size)}. Start them at 1 for shares, or at the Notional for amounts.`,
        "Notionals",
      );
    return [
      size,
      {
        ...features,
        notionals: features.notionals!.map((amount) => (typeof amount === "number" ? amount / first : amount)),
      },
    ];
  }
}

function indexNames(rows: TradeRows): (row: number) => string | undefined {
  const column = rows.find("Index");
  return column && !isRowCounter(column.cells) ? column.byRow(orBlank(text)) : () => undefined;
}

const OVERNIGHT: RateIndex = { index: "overnight" };

/** What a name says of itself. One that says nothing may still be an index of the market. */
function indexOf(isOis: boolean, name: string | undefined): RateIndex | undefined {
  const index = name === undefined ? undefined : parseRateIndex(name);
  if (isOis && index?.index === "term")
    throw new BadInput(`${quoted(name!)} is no overnight rate, but the Type is OIS. Make them agree.`, "Index");
  return index ?? (isOis ? OVERNIGHT : undefined);
}
