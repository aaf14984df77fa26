import type { ExampleSheet } from "./sheet";
import { cdo } from "./sheets/cdo";
import { cdsCurve, standardCds } from "./sheets/cds";
import { datesAndCurves } from "./sheets/dates-and-curves";
import { lmn } from "./sheets/lmn";
import { quickStart } from "./sheets/quick-start";
import { smile } from "./sheets/smile";
import { swapsAndBonds } from "./sheets/swaps-and-bonds";

/** Every example sheet, in the order in which the pane offers them. The playground opens on the first. */
export const examples: readonly ExampleSheet[] = [
  quickStart,
  // Dates and curves
  datesAndCurves,
  swapsAndBonds,
  // Credit
  cdsCurve,
  standardCds,
  cdo,
  smile,
  lmn,
];
