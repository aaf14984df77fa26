import { calendarFields, dayCount, scheduleFields } from "../shared/conventions";
import { optionalField, type ValuesOf } from "../../cells/fields";
import { CONTINUOUS, type Premium, premiumFrequency } from "./readers/lmn";
import { refuseOptions } from "../../cells/options";
import { recovery } from "../../cells/quantities";
import type { Market } from "../../core/market/market";
import { marketFor } from "../common";

export const contractFields = {
  recovery: optionalField(recovery, "The share of par recovered at default. By default the table's Recovery, or 40%."),
  frequency: optionalField(
    premiumFrequency,
    "How often the premium is paid. By default the Frequency in params, or continuously.",
  ),
  dayCount: optionalField(dayCount, "The day count of a periodic premium on a dated curve. ACT/360 by default."),
  stub: scheduleFields.stub,
  ...calendarFields,
};

export function premiumFor(curve: Market, options: ValuesOf<typeof contractFields>, tableFrequency?: number): Premium {
  const months = options.frequency ?? tableFrequency ?? CONTINUOUS;
  const { timeline } = marketFor(curve, { ...options, frequency: undefined });
  if (months === CONTINUOUS)
    refuseOptions(
      options,
      ["dayCount", "stub"],
      "means nothing for a continuous premium. Add frequency=quarterly, or leave it out.",
    );
  return { timeline, months, dayCount: options.dayCount ?? "ACT/360" };
}
