import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { recovery } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { BadInput, NoSolution, taskAt } from "../../core/errors";
import { asPercent } from "../../core/format";
import { liveStrike } from "../../core/models/copula/live-range";
import { expectedLoss } from "../../core/models/copula/loss-distribution";
import { type BasePoint, NOT_NEEDED } from "../../core/models/copula/smile/base-correlation";
import { byExpectedLoss, byLossProportion, type StrikeMapping } from "../../core/models/copula/smile/mapping";
import type { Cdo } from "../../core/models/copula/tranche-terms";
import { stage, type Task } from "../../core/task";
import { defineFunction } from "../define";
import { EXAMPLE_SMILE } from "./cdo-implied";
import { pointsOf, refuseLoadings } from "./cdo-market";
import { cdoArguments, cdoFields, cdoOf } from "./cdo-trade";
import { correlationArgument, correlationCell, THINNEST } from "./readers/correlation";
import { poolArgument, poolFields, type PoolSource } from "./readers/pool";

const MAPPINGS = { tlp: byLossProportion, atm: byExpectedLoss };

function* mappedRows(index: Cdo, bespoke: Cdo, points: readonly BasePoint[], mapping: StrikeMapping): Task<Spill> {
  const rows: Spill = [];
  let below = -1;
  for (const [i, { detach, correlation, status }] of points.entries()) {
    if (correlation === undefined && !status.startsWith(NOT_NEEDED))
      throw new NoSolution(`has none at ${asPercent(detach)} (${status}). Leave that row out.`);
    // A base tranche that defaults have wiped out says nothing of correlation.
    if (correlation === undefined || (detach > 0 && liveStrike(index, detach) === 0)) continue;
    const found = mapping(index, bespoke, detach, correlation);
    const strike = typeof found === "number" ? found : yield* found;
    if (strike > 1 || strike < below + THINNEST) {
      const fault = strike > 1 ? "past the whole pool" : `not above the strike before it, ${asPercent(below)}`;
      throw new NoSolution(
        `${asPercent(detach)} maps to ${asPercent(strike)}, which is ${fault}. Leave that row out, or change method.`,
      );
    }
    rows.push([(below = strike), correlationCell(correlation)]);
    yield { fraction: (i + 1) / points.length };
  }
  if (below > 0) return rows;
  throw new NoSolution("has no point above the index's losses so far. Add one.");
}

export const cdoMap = defineFunction({
  name: "CDO.MAP",
  summary:
    "Carries an index's base correlations to a bespoke pool. Any CDO function takes the result as its correlation.",
  details:
    "Returns `Detach` and `Correlation`: the index's correlations, each at the bespoke pool's equivalent strike. " +
    "`names` and `recovery` apply to each pool that leaves them open. See [Mapping](../smile.md#mapping-to-a-bespoke-pool).",
  arguments: {
    ...cdoArguments,
    indexPool: {
      ...poolArgument,
      help: "The pool that the smile or the quotes belong to, in any form that pool takes.",
    },
    correlation: {
      ...correlationArgument,
      help: "The index's base smile: Detach, Correlation. Or its tranche quotes.",
    },
    options: options({
      method: field(
        choice(["tlp", "atm"], { tlp: ["tranche loss proportion"], atm: ["at the money"] }),
        "tlp",
        "What equivalent strikes share: the part of the pool's expected loss that their base tranches bear, or their ratio to it.",
      ),
      ...cdoFields,
      indexNames: { ...poolFields.names, help: "The same as names, for the index alone." },
      indexRecovery: optionalField(recovery, "The same as recovery, for the index alone."),
    }),
  },
  example: [0.04, "60bp", 5, "37bp", EXAMPLE_SMILE],
  heavy: true,
  *compute({ curve, pool, maturity, indexPool, correlation, options }) {
    if (correlation.kind === "flat")
      throw new BadInput(
        "is one number, which has no strikes to move. Select a smile or tranche quotes.",
        "correlation",
      );
    const own = { names: options.indexNames, recovery: options.indexRecovery };
    const idleOnBespoke = new Set<string>();
    const bespokeSource: PoolSource = (context) =>
      pool({ ...context, mayIgnore: (option) => own[option] === undefined && Boolean(idleOnBespoke.add(option)) });
    const indexSource: PoolSource = (context) =>
      indexPool({
        ...context,
        names: own.names ?? context.names,
        recovery: own.recovery ?? context.recovery,
        mayIgnore: (option) => own[option] === undefined && !idleOnBespoke.has(option),
      });
    const choices = { ...options, method: undefined };
    const bespoke = yield* cdoOf(curve, bespokeSource, maturity, choices);
    const index = yield* cdoOf(curve, indexSource, maturity, choices);
    for (const [name, cdo] of Object.entries({ pool: bespoke, indexPool: index })) {
      refuseLoadings(cdo, name);
      if (expectedLoss(cdo) === 0) throw new BadInput("has no expected loss to map by. Check its spreads.", name);
    }
    const points = yield* taskAt("correlation", stage(pointsOf(index, correlation), 0, 0.5));
    const rows = mappedRows(index, bespoke, points, MAPPINGS[options.method]);
    return [["Detach", "Correlation"], ...(yield* taskAt("correlation", stage(rows, 0.5, 1)))];
  },
});
