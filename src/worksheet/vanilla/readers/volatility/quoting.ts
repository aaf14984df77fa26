import type { Spill } from "../../../../cells/cell";
import { parseLabel } from "../../../../cells/labels";
import { marketNormalVol, type Quantity, quantity, readable } from "../../../../cells/quantities";
import { choice, optionalField, type Reader } from "../../../../cells/reader";
import { defaulted } from "../../../../core/audit";
import { BadInput } from "../../../../core/errors";
import { asPercent } from "../../../../core/format";
import type { Quoting, VolType } from "../../../../core/market/quoting/option";

export const volType: Reader<VolType> = choice(["normal", "lognormal"], {
  normal: ["Bachelier", "Bach"],
  lognormal: ["Black", "shifted", "shifted lognormal", "shifted Black"],
});

export const shift = quantity({
  noun: "a shift",
  example: "0.02 or 2%",
  min: 0,
  max: 100,
  bareAtMost: 0.25,
  likelyBpFrom: 20,
});

const LOGNORMAL_VOL: Quantity = {
  noun: "a lognormal volatility",
  example: "0.25 or 25%",
  min: 0,
  max: 1000,
  bareAtMost: 5,
  ambiguousBelow: 2,
};
export const lognormalVol = quantity(LOGNORMAL_VOL);
const marketLognormalVol = quantity({ ...LOGNORMAL_VOL, zero: "blank" });

/** No table of a rate's lognormal volatilities lies wholly below this, and nearly every normal one does. */
export const LIKELY_NORMAL = 0.025;

/** For quotes, where 0 is an empty cell. */
export const MARKET_VOLS = { normal: marketNormalVol, lognormal: marketLognormalVol } as const;

export const shiftField = optionalField(shift, "Added to the forward and the strike, so that they may be negative.", [
  "displacement",
]);

/** The settings of any table of volatilities. */
export const quotingSettings = {
  volType: optionalField(volType, "Whether the volatilities are normal or lognormal.", ["volatility type"]),
  shift: shiftField,
};

/** What a function knows of its volatilities before it reads them. */
export interface QuotingHint {
  /** The type where nothing else says. Normal by default. */
  readonly usual?: VolType;
  /** What the user's options say. A table that says otherwise is refused. */
  readonly model?: VolType;
  readonly shift?: number;
  /** For SABR, which takes a shift with normal volatilities too. */
  readonly shiftsNormal?: boolean;
  /** Which of a market's volatilities stand in for an empty argument. Those of swaptions by default. */
  readonly ofMarket?: "swaption" | "cap";
}

/** The options that give a hint. */
export const quotingFields = {
  model: optionalField(volType, "The type of the volatilities, where no Vol type setting says.", ["vol type"]),
  shift: shiftField,
};

/** What a table's settings say. */
export interface StatedQuoting {
  readonly volType?: VolType;
  readonly shift?: number;
}

/** A shift in the options belongs to lognormal volatilities only. That of a table is kept, as SABR may need it. */
export function chooseQuoting(stated: StatedQuoting, hint: QuotingHint): Quoting {
  if (stated.volType && hint.model && stated.volType !== hint.model)
    throw new BadInput(`is ${stated.volType}, but the options say model=${hint.model}. Make them agree.`);
  const type = stated.volType ?? hint.model ?? defaulted("Vol type", hint.usual ?? "normal");
  const takesShift = type === "lognormal" || hint.shiftsNormal;
  return { type, shift: (takesShift ? agreedShift(stated.shift, hint.shift) : stated.shift) ?? 0 };
}

function agreedShift(setting: number | undefined, option: number | undefined): number | undefined {
  if (setting === undefined || option === undefined || Math.abs(setting - option) < 1e-12) return setting ?? option;
  throw new BadInput(
    `has a Shift of ${asPercent(setting)}, but the options say shift=${asPercent(option)}. Keep one of the two.`,
  );
}

/** The settings, with the type that a label such as Black vol gives. */
export function statedBy(settings: StatedQuoting, label: string): StatedQuoting {
  const { key } = parseLabel(label);
  const type = /(lognormal|black)vol/.test(key)
    ? "lognormal"
    : /(normal|bachelier)vol/.test(key)
      ? "normal"
      : undefined;
  if (type && settings.volType && type !== settings.volType)
    throw new BadInput(`the label says ${type}, but Vol type says ${settings.volType}. Make them agree.`, label);
  return { volType: type ?? settings.volType, shift: settings.shift };
}

/** The settings rows that say what spilled volatilities are. */
export function quotingRows({ type, shift: size }: Quoting, withShift = type === "lognormal"): Spill {
  return [["Vol type", type], ...(withShift ? [["Shift", readable(size, shift)]] : [])];
}
