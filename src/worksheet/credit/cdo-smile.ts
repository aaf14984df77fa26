import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { integer, quantity } from "../../cells/quantities";
import { choice, field, optionalField, type Reader } from "../../cells/reader";
import { BadInput } from "../../core/errors";
import { liveStrike, outstandingShare } from "../../core/models/copula/live-range";
import {
  type BasePoint,
  holdsEveryLoss,
  NO_SOLUTION,
  NOT_NEEDED,
} from "../../core/models/copula/smile/base-correlation";
import { arbitragePenalty, arbitrages, countViolations } from "../../core/models/copula/smile/loss-arbitrage";
import { optimiseSmile } from "../../core/models/copula/smile/optimise";
import {
  BaseSmile,
  type CorrelationSmile,
  smilePoints,
  type Tranchelet,
  tranchelets,
} from "../../core/models/copula/smile/smile";
import type { Cdo } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { seedField } from "../common";
import { defineFunction } from "../define";
import { EXAMPLE_SMILE, SEE_SMILE } from "./cdo-implied";
import { correlationSmile, gridFields, gridOf, lawField, plainSmileFields, smileFields } from "./cdo-market";
import { cdoArguments, cdoFields, cdoOf } from "./cdo-trade";
import { correlationArgument, correlationCell } from "./readers/correlation";

const weight = quantity({ noun: "a weight", example: "1", min: 0, max: 1e12 });

const penaltyFields = {
  alpha: field(weight, 1, "The weight of negative spreads in the defect."),
  beta: field(weight, 1, "The weight of rising spreads in the defect."),
  gamma: field(weight, 1, "The weight of squared concavity in the defect."),
  window: field(integer(1, GUARDS.smileTranches.most), 10, "How many tranchelets above it each one is compared with."),
  norm: field(integer(1, 2), 1, "The power of each negative spread and each rise in the defect: 1 or 2."),
};

const smileArguments = { ...cdoArguments, correlation: correlationArgument };
const spreadsOf = (rows: readonly Tranchelet[]): number[] => rows.map(({ spread }) => spread);
/** Base correlation leaves the whole pool's protection leg as it is. */
const basisOf = (smile: CorrelationSmile): number => (smile.kind === "mixture" ? smile.indexBasis : 0);

const COLUMNS = ["Attach", "Detach", "Spread", "Correlation", "Loss probability"];

const trancheletTable = defineFunction({
  name: "CDO.TRANCHELETS",
  summary:
    "The spreads of thin tranches and the market law of losses under a smile, with the arbitrage that they show " +
    "and the smile's defect score.",
  details:
    "Returns `Violations`, the number of tranchelets that show an arbitrage, then `Attach`, `Detach`, `Spread`, " +
    "`Correlation` and `Loss probability`. The last two are at `Detach`: the base correlation, and the probability " +
    "of a loss no larger by the maturity. `output=all` adds the rows `Defect`, `Negative`, `Rising`, `Concave` and " +
    `\`Index basis\`, and the column \`Arbitrage\`, which says what is wrong and where. ${SEE_SMILE}`,
  arguments: {
    ...smileArguments,
    options: options({
      ...smileFields,
      ...gridFields,
      output: field(
        choice(["table", "all", "defect"]),
        "table",
        "The table; the table with the defect and each arbitrage; or the defect alone.",
      ),
      ...penaltyFields,
      method: lawField,
      ...cdoFields,
    }),
  },
  example: [0.04, "37bp", 5, EXAMPLE_SMILE, "linear; from=4%; to=8%; width=1%"],
  heavy: true,
  *compute({ curve, pool, maturity, correlation, options }) {
    if (options.output === "table")
      for (const name of Object.keys(penaltyFields) as (keyof typeof penaltyFields)[])
        if (options[name] !== penaltyFields[name].absent)
          throw new BadInput("only changes the defect. Add output=all or output=defect.", "options", name);
    const strikes = gridOf(options);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const smile = yield* correlationSmile(cdo, correlation, options);
    const rows = yield* tranchelets(cdo, smile, strikes);
    const defect = arbitragePenalty(spreadsOf(rows), options);
    if (options.output === "defect") return [[defect.total]];
    const violations = ["Violations", countViolations(rows)];
    const cells = rows.map((row) => [
      row.attach,
      row.detach,
      row.spread,
      correlationCell(row.correlation),
      row.lossProbability,
    ]);
    if (options.output === "table") return [violations, COLUMNS, ...cells];
    return [
      violations,
      ["Defect", defect.total],
      ["Negative", defect.negative],
      ["Rising", defect.rising],
      ["Concave", defect.concave],
      ["Index basis", basisOf(smile)],
      [...COLUMNS, "Arbitrage"],
      ...arbitrages(rows).map((breaches, i) => [...cells[i], breaches.join("; ")]),
    ];
  },
});

/** The grid's strikes above 0, and the quoted ones. */
function withQuoted(strikes: Float64Array, quoted: readonly number[]): Float64Array {
  const offGrid = quoted.filter((strike) => !strikes.includes(strike));
  const clear = strikes.filter((strike) => strike > 0 && offGrid.every((other) => Math.abs(other - strike) > 1e-6));
  return new Float64Array(new Set([...clear, ...offGrid])).sort();
}

function* smileRows(cdo: Cdo, smile: CorrelationSmile, strikes: Float64Array): Task<Spill> {
  if (smile.kind === "base")
    return Array.from(strikes, (strike) => {
      const gap = smile.gapAt(strike);
      if (gap) return [strike, "", gap.status];
      const isOutside = strike < smile.xs[0] || strike > smile.xs[smile.xs.length - 1];
      const status = smile.xs.includes(strike) ? "quoted" : isOutside ? "extrapolated" : "interpolated";
      return [strike, correlationCell(smile.value(strike)), status];
    });
  const isSenior = holdsEveryLoss(cdo);
  function whyNone(strike: number): string {
    if (liveStrike(cdo, strike) === 0) return `${NOT_NEEDED}: defaults have left nothing below this strike`;
    if (isSenior(strike)) return `${NOT_NEEDED}: this strike reaches the pool's largest loss`;
    return `${NO_SOLUTION}: no correlation gives the tranche below this strike its fitted spread`;
  }
  return (yield* smilePoints(cdo, smile, strikes)).map(({ correlation }, s) => {
    const status = correlation === undefined ? whyNone(strikes[s]) : "equivalent";
    return [strikes[s], correlationCell(correlation), status];
  });
}

/** The strikes of the tranchelets that defaults have left. One that is used up has no spread for a search to score. */
function outstandingStrikes(cdo: Cdo, grid: Float64Array): Float64Array {
  const isLeft = (s: number): boolean =>
    s >= 0 && s + 1 < grid.length && outstandingShare(cdo, { attach: grid[s], detach: grid[s + 1] }) > 0;
  return grid.filter((_, s) => isLeft(s - 1) || isLeft(s));
}

const smileTable = defineFunction({
  name: "CDO.SMILE",
  summary:
    "The interpolated base correlation smile, or the one equivalent to the arbitrage-free fit, on a grid of strikes.",
  details:
    "Returns `Index basis`, then `Detach`, `Correlation` and `Status` at each strike of the grid and each quoted " +
    "one. Under `arbitrage-free`, `Correlation` is bootstrapped from the fitted spreads between those strikes, and " +
    `\`Index basis\` is the fit's protection leg on the whole pool over the pool's own, less 1. Otherwise it is 0. ${SEE_SMILE}`,
  arguments: { ...smileArguments, options: options({ ...smileFields, ...gridFields, method: lawField, ...cdoFields }) },
  example: [0.04, "37bp", 5, EXAMPLE_SMILE, "width=2%; to=14%"],
  heavy: true,
  *compute({ curve, pool, maturity, correlation, options }) {
    const grid = gridOf(options);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const smile = yield* correlationSmile(cdo, correlation, options);
    const strikes = withQuoted(grid, correlation.kind === "flat" ? [] : smile.xs);
    return [
      ["Index basis", basisOf(smile)],
      ["Detach", "Correlation", "Status"],
      ...(yield* smileRows(cdo, smile, strikes)),
    ];
  },
});

const optimise = defineFunction({
  name: "CDO.OPTIMISE",
  summary:
    "Moves a smile, except at the quoted strikes, to lower its defect. Any CDO function takes the result as its correlation.",
  details:
    "Returns `Defect before`, `Defect`, `Violations before` and `Violations`, then `Detach` and `Correlation` at each " +
    "tranchelet's strikes and each quoted one. The figures after are those of `CDO.TRANCHELETS` on the result. It " +
    `does not rule arbitrage out, as \`interpolation=arbitrage-free\` does. ${SEE_SMILE}`,
  arguments: {
    ...smileArguments,
    options: options({
      ...plainSmileFields,
      ...gridFields,
      search: field(choice(["descent", "annealing"]), "descent", "Descent alone, or simulated annealing after it."),
      seed: optionalField(seedField.reader as Reader<number>, "The random stream of annealing. 1 by default."),
      ...penaltyFields,
      method: lawField,
      ...cdoFields,
    }),
  },
  example: [0.04, "37bp", 5, EXAMPLE_SMILE, "linear; from=3%; to=12%; width=1%"],
  heavy: true,
  *compute({ curve, pool, maturity, correlation, options }) {
    if (options.seed !== undefined && options.search !== "annealing")
      throw new BadInput("is for annealing. Add search=annealing, or leave it out.", "options", "seed");
    if (correlation.kind === "flat")
      throw new BadInput(
        "is one number, which has no arbitrage to remove. Select a smile or tranche quotes.",
        "correlation",
      );
    const grid = gridOf(options);
    enforce(GUARDS.optimisedTranchelets, grid.length - 1, "options", "width");
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const start = (yield* correlationSmile(cdo, correlation, options)) as BaseSmile;
    const before = yield* tranchelets(cdo, start, grid);
    const listed = withQuoted(grid, start.xs);
    const span = Float64Array.of(
      grid[0],
      ...listed.filter((strike) => strike > grid[0] && strike <= grid[grid.length - 1]),
    );
    const searched = outstandingStrikes(cdo, span);
    const pointsOf = (moved: ArrayLike<number>): BasePoint[] =>
      Array.from(listed, (detach) => ({
        detach,
        correlation: moved[searched.indexOf(detach)] ?? start.value(detach),
        status: "",
      }));
    const readBack = (points: BasePoint[]): Task<Tranchelet[]> =>
      tranchelets(cdo, new BaseSmile(points, { method: "steffen", extrapolation: "flat" }), grid);
    let points = pointsOf(yield* optimiseSmile(cdo, start, searched, options));
    let after = yield* readBack(points);
    // A quoted strike off the grid splits a tranchelet, so the search's defect is not quite the one reported.
    if (arbitragePenalty(spreadsOf(after), options).total > arbitragePenalty(spreadsOf(before), options).total)
      after = yield* readBack((points = pointsOf([])));
    return [
      ["Defect before", arbitragePenalty(spreadsOf(before), options).total],
      ["Defect", arbitragePenalty(spreadsOf(after), options).total],
      ["Violations before", countViolations(before)],
      ["Violations", countViolations(after)],
      ["Detach", "Correlation"],
      ...points.map(({ detach, correlation }) => [detach, correlationCell(correlation)]),
    ];
  },
});

export const smileFunctions = [trancheletTable, smileTable, optimise];
