import type { ExampleSheet } from "../../examples/sheet";
import { cdo } from "./cdo";
import { cdsCurve, standardCds } from "./cds";
import { indexDesk, optionsAndBaskets } from "./index-desk";
import { lmn } from "./lmn";
import { lmnPanel } from "./lmn-panel";
import { smile } from "./smile";

export const creditSheets: readonly ExampleSheet[] = [
  cdsCurve,
  standardCds,
  optionsAndBaskets,
  cdo,
  smile,
  indexDesk,
  lmn,
  lmnPanel,
];
