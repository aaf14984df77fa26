// The columns that make a row of trades more than plain.

import { type Cell, isBlankOrZero } from "../../../cells/cell";
import { type Unit, labelKey } from "../../../cells/labels";
import { quantity, marketNormalVol, rate } from "../../../cells/quantities";
import { parseAmount } from "../../../cells/number-text";
import { type Reader, type Field, text, choice } from "../../../cells/reader";
import type { ColumnSpec } from "../../../cells/table/header";
import type { Column } from "../../../cells/table/table";
import { at, BadInput } from "../../../core/errors";
import type { TradeKind } from "../../../core/products/booking";
import type { Feature, Features } from "../../../core/products/features";
import { BOND_MARKET_NAMES } from "../../../core/time/conventions";
import { barrierLevel, knock } from "../../assets/readers/barrier";
import { priceLevel } from "../../assets/readers/levels";
import {
  notionalFields,
  stepFields,
  spreadFields,
  collarFields,
  overnightFields,
  callFields,
  currencyFields,
  creditSpreadField,
  signedSpread,
} from "../../shared/features";
import { bondPrice } from "../../vanilla/readers/bond";
import { volType } from "../../vanilla/readers/volatility/quoting";

/** Several values in one cell, separated by commas. */
export function listParts(cell: Cell): Cell[] {
  if (typeof cell !== "string") return [cell];
  return cell
    .split(/[,;]\s/.test(cell) ? /[,;]\s+/ : /[,;]/)
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

function listOf<T>(reader: Reader<T>): Reader<readonly T[]> {
  return { ...reader, read: (cell, unit) => listParts(cell).map((part) => reader.read(part, unit)) };
}

interface FeatureColumn extends ColumnSpec {
  readonly feature: Feature;
  readonly reader: Reader<unknown>;
  /** Whether it says nothing of a type that does not take it, as a Vol beside a swap does not. */
  readonly isHarmless?: boolean;
}

function columnOf(
  feature: Feature,
  { reader, isList, synonyms }: Field<unknown>,
  rest: Partial<FeatureColumn> = {},
): FeatureColumn {
  return { feature, reader: isList ? listOf(reader) : reader, synonyms, ...rest };
}

const settlement: Reader<Features["settlement"]> = {
  accepts: "physical or cash",
  // Cash at the collateralised price is worth what physical settlement is.
  read: (cell) => (/cash|yield|irr/i.test(String(cell)) && !/collat|ccp/i.test(String(cell)) ? "cash" : undefined),
};
const ownVol = quantity({
  noun: "a volatility",
  example: "65bp or 20%",
  min: 0,
  max: 1000,
  bareAtMost: 5,
  zero: "blank",
});

/** A rate, or else the text of a formula. */
export const rateOrFormula: Reader<number | string> = {
  ...rate,
  read: (cell, unit) => (typeof cell === "string" && !parseAmount(cell) ? cell : rate.read(cell, unit)),
};
const formulaText: Reader<string> = { ...rate, read: (cell, unit) => String(rateOrFormula.read(cell, unit)) };
const observation = choice(["advance", "arrears"], { advance: ["in advance"], arrears: ["in arrears"] });
const observed: Reader<Features["observed"]> = {
  ...observation,
  read: (cell) => (observation.read(cell) === "arrears" ? "arrears" : undefined),
};
const couponTotal = quantity({ noun: "a sum of coupons", example: "0.15 or 15%", min: 0, max: 100, bareAtMost: 1 });

const COLUMNS = {
  Notionals: columnOf("notionals", notionalFields.notionals, { synonyms: ["Notional schedule"] }),
  Amortisation: columnOf("notionals", notionalFields.notionals, {
    synonyms: ["Amortization", "Amortising", "Amortizing"],
  }),
  Strikes: columnOf("strikes", stepFields.strikes, { takesUnit: true }),
  Spreads: columnOf("spreads", spreadFields.spreads, { takesUnit: true }),
  Gearing: columnOf("gearing", collarFields.gearing),
  Cap: columnOf("cap", collarFields.cap, { takesUnit: true }),
  Floor: columnOf("floor", collarFields.floor, { takesUnit: true }),
  Lookback: columnOf("lookback", overnightFields.lookback),
  "Observation shift": columnOf("observationShift", overnightFields.observationShift, { synonyms: ["Obs shift"] }),
  Lockout: columnOf("lockout", overnightFields.lockout),
  Averaging: columnOf("averaging", overnightFields.averaging),
  "First call": columnOf("firstCall", callFields.firstCall, { synonyms: ["First call date"] }),
  Exercises: columnOf("exercises", callFields.exercises, { synonyms: ["Exercise dates", "Call dates"] }),
  Notice: columnOf("notice", callFields.notice),
  Funding: { feature: "funding", reader: formulaText, synonyms: ["Funding leg", "Funding rate"] },
  Observed: { feature: "observed", reader: observed },
  "Called by": { feature: "calledBy", reader: choice(["issuer", "holder"], { holder: ["investor"] }) },
  "Call price": { feature: "callPrice", reader: bondPrice },
  Target: { feature: "target", reader: couponTotal, takesUnit: true },
  "Current coupon": { feature: "currentCoupon", reader: rate, takesUnit: true },
  "Coupons paid": { feature: "couponsPaid", reader: couponTotal, takesUnit: true },
  Barrier: { feature: "barrier", reader: barrierLevel, synonyms: ["Barrier level"] },
  Knock: { feature: "knock", reader: knock, synonyms: ["Barrier type"] },
  Collateral: columnOf("collateral", currencyFields.collateral, { synonyms: ["CSA", "Collateral currency"] }),
  Issuer: { feature: "issuer", reader: text, isHarmless: true },
  "Credit spread": columnOf("creditSpread", creditSpreadField, { synonyms: ["Z-spread"], takesUnit: true }),
  Underlying: { feature: "underlying", reader: text, isHarmless: true },
  Against: { feature: "against", reader: text },
  Vol: { feature: "vol", reader: ownVol, isHarmless: true },
  "Vol type": { feature: "volType", reader: volType, isHarmless: true },
  "Base index": { feature: "baseIndex", reader: priceLevel, synonyms: ["Base CPI"] },
  Principal: { feature: "principal", reader: choice(["none", "final", "both"]) },
  Convention: { feature: "bondMarket", reader: choice(BOND_MARKET_NAMES) },
} satisfies Record<string, FeatureColumn>;
export type FeatureLabel = keyof typeof COLUMNS;
export const FEATURE_COLUMNS: Readonly<Record<FeatureLabel, FeatureColumn>> = COLUMNS;

/** The columns that every table of trades has had: they are features too. */
const PLAIN_COLUMNS = {
  Spread: { feature: "spread", reader: signedSpread },
  Settlement: { feature: "settlement", reader: settlement },
} satisfies Record<string, FeatureColumn>;

/** Words that ask for nothing. */
const NOTHING = /^(none|no|n|false|na|nil|null|bullet|constant|flat|)$/;
const NO_FEATURES: Features = {};

/**
 * Reads a row's features, and refuses any that its type would ignore.
 * @param sendsBlanks Whether the table shows that an empty cell arrives as one, and not as 0.
 */
export function featuresReader(
  find: (label: FeatureLabel | keyof typeof PLAIN_COLUMNS) => Column | undefined,
  sendsBlanks: boolean,
): (row: number, kind: TradeKind) => Features {
  const specs = Object.entries<FeatureColumn>({ ...FEATURE_COLUMNS, ...PLAIN_COLUMNS });
  const columns = specs.flatMap(([label, spec]) => {
    const column = find(label as FeatureLabel);
    const read = (cell: Cell, unit?: Unit): readonly [Cell, Unit | undefined] => [cell, unit];
    return column ? [{ ...spec, label: column.label, cellAt: column.byRow({ ...spec.reader, read }) }] : [];
  });
  return (row, kind) => {
    let features: Record<string, unknown> | undefined;
    for (const { feature, reader, label, cellAt, isHarmless } of columns) {
      const [given, unit] = cellAt(row);
      const isTaken = feature === "collateral" || kind.takes?.includes(feature) === true;
      const isZeroFloor = feature === "floor" && given === 0 && isTaken;
      if (
        (isBlankOrZero(given) && !isZeroFloor) ||
        given === false ||
        (typeof given === "string" && NOTHING.test(labelKey(given)))
      )
        continue;
      // A swap's Funding may be a desk's name.
      if (!isTaken && (isHarmless || (feature === "funding" && !/\d|\brate\b/i.test(String(given))))) continue;
      const value = at(label, () => reader.read(isZeroFloor && sendsBlanks ? "0%" : given, unit));
      if (
        value === undefined ||
        value === false ||
        (value === 0 && !["floor", "cap", "currentCoupon", "couponsPaid", "target"].includes(feature)) ||
        (feature === "gearing" && value === 1)
      )
        continue;
      if (feature === "vol" && typeof given === "number" && unit === undefined)
        checkBareVol(kind, given, label, find("Vol type")?.cells[row]);
      // Only an option on a swap is worth another amount for being settled in cash.
      if (!isTaken && feature === "settlement" && !(kind.start === "expiry" && kind.legs === "both")) continue;
      if (!isTaken) throw new BadInput(`a ${kind.name} takes none. ${remedyFor(feature, kind)}.`, label);
      if (features && feature in features)
        throw new BadInput("and Notionals both say how the notional changes. Keep one.", label);
      (features ??= {})[feature] = value;
    }
    return features ?? NO_FEATURES;
  };
}

/** A rate's volatility is normal unless its Vol type says otherwise, so a bare 0.2 is a slip. */
function checkBareVol(kind: TradeKind, given: number, label: string, type: Cell | undefined): void {
  if (kind.takes?.includes("volType") && (isBlankOrZero(type) || volType.read(type) === "normal"))
    at(label, () => marketNormalVol.read(given));
}

function remedyFor(feature: Feature, { legs, strike, isBermudan }: TradeKind): string {
  if (feature === "spread")
    return legs === "floating"
      ? "Take it off the strike"
      : strike === "price"
        ? "Leave it out"
        : "For a Z-spread, label it Credit spread";
  if (feature === "settlement") return "It settles physically, which is worth what cash at the collateralised price is";
  if ((feature === "barrier" || feature === "knock") && strike === "formula")
    return "Write the condition into its Coupon";
  if (feature === "bondMarket") return "Other trades share one convention: give it on the curve or in the options";
  const isCall = feature === "firstCall" || feature === "exercises" || feature === "notice";
  return isCall && !isBermudan
    ? "Leave it out, or change the Type to bermudan or cancellable"
    : "Leave it out, or change the Type";
}
