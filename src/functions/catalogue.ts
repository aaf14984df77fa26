import { cdoFunctions } from "./cdo";
import { curveFunctions } from "./curve";
import { dateFunctions } from "./dates";
import type { WorksheetFunction } from "./define";
import { hw2fFunctions } from "./hw2f";
import { lmnFunctions } from "./lmn";
import { swaptionFunctions } from "./swaption";

/** Every worksheet function, in the order of the reference. */
export const catalogue: readonly WorksheetFunction[] = [
  // Dates and curves
  ...dateFunctions,
  ...curveFunctions,
  // Vanilla products
  ...swaptionFunctions,
  // Rate models
  ...hw2fFunctions,
  // Credit
  ...lmnFunctions,
  ...cdoFunctions,
];
