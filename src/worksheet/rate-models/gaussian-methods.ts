import { optionalField } from "../../cells/fields";
import { defineMethod, type Methods } from "./readers/methods";
import { integer } from "../../cells/quantities";
import { gridValue } from "../../core/engines/grid/grid";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { tree } from "./gaussian-tree";

const grid = defineMethod({
  help: "integrates from one exercise date straight to the one before",
  fields: {
    refinement: optionalField(integer(1, 4), "Makes the grid this many times finer, to check a price. 1 by default."),
  },
  engine:
    ({ refinement }) =>
    (model: GaussianModel, product) =>
      gridValue(model, product, refinement),
});

/** The values of `method`, the default first. */
export const GAUSSIAN_METHODS: Methods<GaussianModel> = { grid, tree };
