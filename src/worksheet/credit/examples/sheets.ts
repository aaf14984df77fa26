import type { ExampleSheet } from "../../examples/sheet";
import { smile } from "./smile";
import { cdo } from "./cdo";
import { cdsCurve, standardCds } from "./cds";
import { lmn } from "./lmn";
import { lmnPanel } from "./lmn-panel";

export const creditSheets: readonly ExampleSheet[] = [cdsCurve, standardCds, cdo, smile, lmn, lmnPanel];
