import { defaulted } from "../../../core/audit";
import { type Interpolation, INTERPOLATIONS } from "../../../core/market/curves/interpolation";
import { MOST_ALPHA } from "../../../core/market/curves/smith-wilson";
import { BadInput } from "../../../core/errors";
import type { Spill } from "../../../cells/cell";
import { optionalField, type ValuesOf } from "../../../cells/fields";
import { quantity } from "../../../cells/quantities";
import { choice, type Reader } from "../../../cells/reader";

const method = choice(INTERPOLATIONS, {
  "log-linear": ["log-linear discount", "flat forward"],
  "linear zero": ["linear", "linear zero rates"],
  "monotone cubic": ["monotone", "monotonic cubic", "steffen"],
});
const ufr = quantity({
  noun: "a rate",
  example: "0.033 or 3.3%",
  min: -0.1,
  max: 0.3,
  bareAtMost: 0.3,
  zero: "suspect",
});
const speed = quantity({ noun: "a speed of convergence", example: "0.12", min: 0.01, max: MOST_ALPHA });
// A table's Unit setting is about its rates.
const alpha: Reader<number> = { accepts: speed.accepts, read: (cell) => speed.read(cell) };

export const smithWilsonFields = {
  ufr: optionalField(ufr, "Smith-Wilson's ultimate forward rate, compounded annually.", ["ultimate forward rate"]),
  alpha: optionalField(alpha, "Smith-Wilson's speed of convergence. By default it follows EIOPA's rule."),
};

export const interpolationFields = {
  interpolation: optionalField(method, "How the curve runs between its pillars. By default, log-linear."),
  ...smithWilsonFields,
};

/** For a Projection column that is not interpolated as the discount curve is. */
export const projectionFields = {
  projectionInterpolation: interpolationFields.interpolation,
  projectionUfr: optionalField(ufr, ""),
  projectionAlpha: optionalField(alpha, ""),
};

export function chooseInterpolation(choices: ValuesOf<typeof interpolationFields>): Interpolation {
  const { interpolation = defaulted("Interpolation", "log-linear"), ufr, alpha } = choices;
  if (interpolation === "smith-wilson") {
    if (ufr === undefined)
      throw new BadInput("Smith-Wilson needs a UFR, the ultimate forward rate. Add one, such as 3.3%.");
    return { method: interpolation, ufr, alpha };
  }
  if (ufr !== undefined || alpha !== undefined)
    throw new BadInput(
      "UFR and Alpha belong to Smith-Wilson. Set the interpolation to smith-wilson, or leave them out.",
    );
  return { method: interpolation };
}

export function projectionInterpolation(
  settings: ValuesOf<typeof interpolationFields & typeof projectionFields>,
): Interpolation {
  const { projectionInterpolation: own, projectionUfr: ufr, projectionAlpha: alpha } = settings;
  if (own !== undefined) return chooseInterpolation({ interpolation: own, ufr, alpha });
  const { interpolation } = settings;
  return chooseInterpolation({ interpolation, ufr: ufr ?? settings.ufr, alpha: alpha ?? settings.alpha });
}

/** The settings rows that give a table's curves these interpolations. The default needs none. */
export function interpolationRows(discount: Interpolation | undefined, projection?: Interpolation): Spill {
  const rowsOf = (chosen: Interpolation, labels: readonly string[]): Spill =>
    [chosen.method, ...(chosen.method === "smith-wilson" ? [chosen.ufr || "0%", chosen.alpha] : [])].flatMap(
      (value, i) => (value === undefined ? [] : [[labels[i], value]]),
    );
  const rows = discount && discount.method !== "log-linear" ? rowsOf(discount, ["Interpolation", "UFR", "Alpha"]) : [];
  if (!projection || (rows.length === 0 && projection.method === "log-linear")) return rows;
  return [...rows, ...rowsOf(projection, ["Projection interpolation", "Projection UFR", "Projection alpha"])];
}
