import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { anyNumber, quantity } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import { interpolate, INTERPOLATION_METHODS } from "../../core/math/interpolation/interpolate";
import { defineFunction } from "../define";
import { enforcePointLimit, extrapolation, METHOD_SYNONYMS, pointsArgument } from "./readers/interpolation";

const value = defineFunction({
  name: "INTERP.VALUE",
  summary: "Interpolates any points by one of ten methods, and gives the curve's value or its slope.",
  details:
    "Every method passes through the points and is unchanged by rescaling the axes. `linear` and `steffen` never " +
    "overshoot. At a kink the slope is the one on the right, but at the last point it is the one on the left.",
  arguments: {
    points: pointsArgument,
    at: each(anyNumber, "The X at which to read the curve."),
    options: options({
      method: field(choice(INTERPOLATION_METHODS, METHOD_SYNONYMS), "linear", "How to join the points.", [
        "interpolation",
      ]),
      extrapolation: field(
        { ...extrapolation, recognises: (word: string) => word.toLowerCase() === "flat" },
        "flat",
        "Beyond the points: the nearest point's value, or the tangent there.",
      ),
      ridge: optionalField(
        quantity({ noun: "a penalty", example: "0.01", min: 0, max: 1e12 }),
        "For bezier: a penalty that draws the curve away from the points, towards their least-squares line.",
      ),
      output: field(choice(["value", "slope"], { slope: ["derivative"] }), "value", "Y, or its derivative in X."),
    }),
  },
  example: [
    [
      ["X", "Y"],
      [1, 10],
      [2, 14],
      [4, 15],
      [7, 21],
    ],
    [[1.5], [3], [6]],
    "steffen",
  ],
  compute({ points, at: places, options }) {
    if (options.ridge !== undefined && options.method !== "bezier")
      throw new BadInput("is for a Bézier curve. Add method=bezier, or leave it out.", "options", "ridge");
    enforcePointLimit(options.method, points.xs.length, "points");
    const curve = at("points", () => interpolate(points, options));
    return broadcast([places], (x) => curve[options.output](x));
  },
});

export const interpolationFunctions = [value];
