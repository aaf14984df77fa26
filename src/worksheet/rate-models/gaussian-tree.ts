import { optionalField } from "../../cells/fields";
import { defineMethod } from "./readers/methods";
import { integer, quantity } from "../../cells/quantities";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { DEFAULT_DEVIATIONS, DEFAULT_STEPS } from "../../core/engines/tree/layout";
import { treeValue } from "../../core/engines/tree/tree";

export const treeFields = {
  steps: optionalField(
    integer(1, 2000),
    `The least number of time steps in the tree: by default about ${DEFAULT_STEPS.line.least} with one factor and ` +
      `${DEFAULT_STEPS.plane.least} with two, and more for many exercise dates.`,
  ),
  deviations: optionalField(
    quantity({ noun: "a number of standard deviations", example: "5", min: 3, max: 10 }),
    `The tree keeps the nodes within this many standard deviations, ${DEFAULT_DEVIATIONS} by default, and more if ` +
      "long bonds are volatile.",
    ["standard deviations", "stdevs"],
  ),
};

export const tree = defineMethod({
  help: "steps through a recombining tree",
  fields: treeFields,
  engine: (options) => (model: GaussianModel, product) => treeValue(model, product, options),
});
