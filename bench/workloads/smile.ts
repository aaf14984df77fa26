import { toGrid } from "../../src/cells/cell";
import { runToEnd } from "../../src/core/task";
import { catalogue } from "../../src/worksheet/catalogue";
import type { Argument, Workload } from "../workload";
import { trancheWorkloads } from "./tranches";

const [sixTranches] = trancheWorkloads;
const STRIKES = Array.from({ length: 61 }, (_, i) => i / 200);

/** Only the slider moves, as in the pane: what was remembered of the curve and the pool is meant to help. */
function redraw(name: string, interpolation: string): Workload {
  const trade = sixTranches.arguments(0).slice(0, 3);
  const smileAt = (shift: number): Argument => [
    ["Detach", "Correlation"],
    [0.03, 0.17],
    [0.06, 0.26 + shift],
    [0.09, 0.34],
    [0.12, 0.41],
    [0.22, 0.55],
  ];
  return {
    name,
    title: `60 tranchelets on 125 different names, ${interpolation}, after one base correlation moves`,
    goal: 1,
    functionName: "CDO.TRANCHELETS",
    arguments: (shift) => [...trade, smileAt(shift), interpolation],
    figures: (result) => result.slice(2).map((row) => Number(row[2])),
    figuresAre: "the spreads, against CDO.SPREAD",
    reference() {
      const direct = catalogue.find((candidate) => candidate.name === "CDO.SPREAD")!;
      const args = [...trade, [STRIKES.slice(0, -1)], [STRIKES.slice(1)], smileAt(0), interpolation];
      return runToEnd(direct.run(args.map(toGrid)))[0].map(Number);
    },
    baseline: sixTranches,
  };
}

export const smileWorkloads = [redraw("redraw", "steffen"), redraw("arbitrage-free-redraw", "arbitrage-free")];
