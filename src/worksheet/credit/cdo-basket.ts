import { each, options, table } from "../../cells/arguments";
import { combine } from "../../cells/broadcast";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { BadInput, NoSolution } from "../../core/errors";
import { plural } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import { parSpread } from "../../core/market/credit/cds";
import { sumOf } from "../../core/math/vectors";
import { nthToDefaultLegs } from "../../core/models/copula/basket";
import { NO_LEGS } from "../../core/models/copula/smile/base-correlation";
import { defineFunction } from "../define";
import { pricerOutput } from "../vanilla/readers/greeks";
import { flatCorrelation } from "./cdo-market";
import { cdoArguments, cdoOf } from "./cdo-trade";
import { readFlatCorrelation } from "./readers/correlation";
import { creditFields } from "./readers/credit-terms";
import { poolFields } from "./readers/pool";

const output = pricerOutput(
  { protection: 1, annuity: 1 },
  "The legs are per unit of one name's notional: protection, and annuity, the value of a running spread of 1.",
);

export const nthToDefault = defineFunction({
  name: "CDO.NTD",
  summary: "The par spread of an n-th to default basket in the one-factor Gaussian copula.",
  details:
    "It pays the loss of the name that defaults n-th, so recoveries may differ, but notionals must be equal. The " +
    "premium accrues to that default, on one name's notional. `Defaulted` names count towards `n`: a basket that " +
    "they have triggered has no legs and a spread of 0. See [Baskets](../tranches.md#baskets).",
  arguments: {
    ...cdoArguments,
    n: each(integer(1, LIMITS.names.most), "Which default is paid: 1 for the first."),
    correlation: table(
      readFlatCorrelation,
      "A pairwise correlation from 0 to 1. Empty if the pool has a Loading column.",
    ),
    options: options({
      output: {
        ...output.field,
        help: "The par spread, a leg, or all of them as a table. The legs are per unit of one name's notional.",
      },
      ...creditFields,
      ...poolFields,
    }),
  },
  example: [0.03, "100bp", 5, [[1], [2], [3]], 0.3, "names=5"],
  heavy: true,
  *compute({ curve, pool, maturity, n, correlation, options }) {
    combine([n], GUARDS.tranches);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const { listed } = cdo;
    if (listed.some(({ notional }) => notional !== listed[0].notional))
      throw new BadInput(
        "has unequal notionals, but a basket's premium is paid on one. Make them equal.",
        "pool",
        "Notional",
      );
    const [names, live] = [listed, cdo.pool].map((rows) => sumOf(rows.map(({ count }) => count)));
    if (cdo.pool.some(({ recovery }) => recovery !== cdo.pool[0].recovery)) enforce(GUARDS.basketNames, live, "pool");
    const defaulted = names - live;
    const ranks = risingDistinct(
      n.elements.filter((rank): rank is number => typeof rank === "number" && rank > defaulted && rank <= names),
    );
    const own = flatCorrelation(cdo, correlation);
    const found =
      ranks.length > 0
        ? yield* nthToDefaultLegs(
            cdo,
            ranks.map((rank) => rank - defaulted),
            own,
          )
        : [];
    const legsByRank = new Map(ranks.map((rank, i) => [rank, found[i]]));
    return yield* output.spill([n], options, (rank) => {
      if (rank > names) throw new BadInput(`${rank} is more than the pool's ${plural(names, "name")}. Lower it.`, "n");
      const legs = legsByRank.get(rank) ?? NO_LEGS;
      if (rank > defaulted && legs.annuity <= 0)
        throw new NoSolution("triggers the basket before it earns any premium. Check the spreads' unit.", "pool");
      return {
        price: () => (rank > defaulted ? parSpread(legs) : 0),
        protection: () => legs.protection,
        annuity: () => legs.annuity,
      };
    });
  },
});
