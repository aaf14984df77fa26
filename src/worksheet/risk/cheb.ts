import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { type Grid, position, type Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { anyNumber } from "../../cells/quantities";
import { choice, field, flag, optionalField } from "../../cells/reader";
import { BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { ChebyshevTensor, tensorNodes } from "../../core/math/chebyshev";
import { defineFunction } from "../define";
import {
  type NamedAxis,
  nodeCount,
  nodesArgument,
  pointCount,
  rangesArgument,
  valuesArgument,
} from "./readers/chebyshev";

const USUAL_POINTS = 5;

const nodes = defineFunction({
  name: "CHEB.NODES",
  summary: "The Chebyshev points at which to run a slow model of your own, so that CHEB.VALUE can stand in for it.",
  details:
    "Returns a column for each input and a row for each node: every combination of the inputs' points of the second " +
    "kind, rising, with the last input changing fastest. See [market risk](../market-risk.md).",
  arguments: {
    ranges: rangesArgument,
    options: options({
      points: optionalField(pointCount, "The number of points for each input that has none of its own. 5 by default."),
    }),
  },
  example: [
    [
      ["Name", "From", "To", "Points"],
      ["Rate", 0.01, 0.05, 4],
      ["Vol", 0.004, 0.012, 3],
    ],
  ],
  compute({ ranges, options }) {
    if (options.points !== undefined && ranges.every(({ points }) => points !== undefined))
      throw new BadInput("would do nothing, as every range has its own Points. Leave it out.", "options", "points");
    const axes = ranges.map((range) => ({ ...range, points: range.points ?? options.points ?? USUAL_POINTS }));
    enforce(GUARDS.chebyshevNodes, nodeCount(axes), "ranges");
    return [axes.map(({ name }) => name), ...tensorNodes(axes)];
  },
});

function checkInside(axes: readonly NamedAxis[], point: readonly number[], ...places: string[]): void {
  axes.forEach(({ name, from, to }, d) => {
    const slack = 1e-12 * (to - from);
    if (point[d] >= from - slack && point[d] <= to + slack) return;
    throw new BadInput(
      `${figure(point[d])} is outside the range of ${name}, ${figure(from)} to ${figure(to)}. ` +
        "Widen the nodes' range, or add extrapolate=true.",
      "at",
      ...places,
    );
  });
}

const EXAMPLE_NODES: Grid = [["Rate", "Years"], ...[0, 0.02, 0.04].flatMap((rate) => [1, 3, 5].map((t) => [rate, t]))];
const POINTS_BETWEEN_YIELDS = 64;

const value = defineFunction({
  name: "CHEB.VALUE",
  summary: "Interpolates a model of your own from its results at the nodes of CHEB.NODES.",
  details:
    "With one input, `at` is any range and the result has its shape. With several, it has a row for each point and " +
    "a column for each input, and the result is a column.",
  arguments: {
    nodes: nodesArgument,
    values: valuesArgument,
    at: each(anyNumber, "Where to read the proxy, with the inputs in the order of the nodes' columns."),
    options: options({
      output: field(
        choice(["value", "error"]),
        "value",
        "The proxy's value, or a cautious estimate of its error from the last Chebyshev coefficients.",
      ),
      extrapolate: field(flag, false, "Whether to allow points outside the ranges, where a polynomial soon goes wild."),
    }),
  },
  example: [
    EXAMPLE_NODES,
    [[1], [1], [1], [0.980199], [0.941765], [0.904837], [0.960789], [0.88692], [0.818731]],
    [
      [0.03, 2],
      [0.01, 4.5],
    ],
  ],
  *compute({ nodes: axes, values, at, options }) {
    const size = nodeCount(axes);
    const tensor = new ChebyshevTensor(axes, values(size));
    enforce(GUARDS.chebyshevWork, (size * at.elements.length) / axes.length, "at");
    const read = (point: readonly number[], ...places: string[]): number => {
      if (!options.extrapolate) checkInside(axes, point, ...places);
      return tensor[options.output](point);
    };
    if (axes.length === 1) return yield* broadcast([at], (x) => read([x]));

    const isOnePoint = at.columns === 1 && at.rows === axes.length;
    if (!isOnePoint && at.columns !== axes.length)
      throw new BadInput(
        `needs ${axes.length} columns, one for each input, but has ${at.columns}. Select those.`,
        "at",
      );
    const { values: coordinates } = at;
    if (coordinates.length < at.elements.length)
      throw new BadInput("has an empty cell. Give every input of each point.", "at");
    const rows = coordinates.length / axes.length;
    const spill: Spill = [];
    for (let row = 0; row < rows; row++) {
      spill.push([read(coordinates.slice(row * axes.length, (row + 1) * axes.length), ...position(row, 0, rows, 1))]);
      if ((row + 1) % POINTS_BETWEEN_YIELDS === 0) yield { fraction: row / rows };
    }
    return spill;
  },
});

export const chebyshevFunctions = [nodes, value];
