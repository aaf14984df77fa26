import { options, value } from "../../cells/arguments";
import { curveArgument } from "../curves/readers/curve";
import { enforce, LIMITS } from "../../cells/limits";
import { time } from "../../cells/times";
import { at } from "../../core/errors";
import { treeSlice } from "../../core/engines/tree/tree";
import { EXAMPLE_CURVE } from "../common";
import { defineFunction } from "../define";
import { HW2F } from "./gaussian";
import { treeFields } from "./gaussian-tree";

export const sliceFunction = defineFunction({
  name: "HW2F.SLICE",
  summary: `The nodes and state prices at one date of the tree of ${HW2F.title}.`,
  details:
    "It spills a row for each node: `x`, `y`, `Short rate` and `State price`. A state price is today's value of 1 " +
    "paid at that node alone, so they add up to the discount factor. `HW2F.ZC` prices bonds at a node from x and y.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    time: value(time, "The date of the slice: years or a tenor from the valuation date, or a date."),
    options: options(treeFields),
  },
  example: [EXAMPLE_CURVE, HW2F.exampleParams, "2Y", "steps=2"],
  heavy: true,
  *compute({ curve, params, time, options }) {
    const years = at("time", () => curve.timeline.time(time));
    const { size, nodes } = treeSlice(params(curve), years, options);
    enforce(LIMITS.sliceNodes, size, "options", "steps");
    const rows = (yield* nodes).map(({ x, y, shortRate, statePrice }) => [x, y, shortRate, statePrice]);
    return [["x", "y", "Short rate", "State price"], ...rows];
  },
});
