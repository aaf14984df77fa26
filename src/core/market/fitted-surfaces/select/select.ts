import { inShards, stage, type Task } from "../../../task";
import type { Term } from "../terms";
import { optionsIn, scoreSubsets, type SubsetSearch } from "./score-subsets";
import { paretoFront } from "./scores";
import { sizeOf } from "./subset-solver";

export interface Selected {
  readonly terms: readonly Term[];
  /** In how many draws it is on the front. */
  readonly fronts: number;
  /** Whether it is on the front of the scores averaged over the draws. */
  readonly overall: boolean;
  /** The mean and TVaR95 of Σωe² in the test, then in training, averaged over the draws. */
  readonly scores: readonly number[];
}

export interface Plan {
  readonly masks: readonly number[];
  readonly draws: number;
  /** Whether every subset is priced, and not only those that are on a front to first order. */
  readonly full: boolean;
  /** Is told how many prices the last stage needs, and may refuse. */
  allow(prices: number): void;
}

/** More subsets than this are first thinned out on a sample of the dates. */
export const MOST_SCREENED = 4096;
export const SAMPLED_DATES = 12;
const KEPT_OF_EACH_SIZE = 100;

/** Of each size, the front on a few dates, and the best in the test and in training. */
function* thinned(search: SubsetSearch, masks: readonly number[]): Task<number[]> {
  const size = Math.min(SAMPLED_DATES, search.dates.length);
  const dates = Array.from(
    { length: size },
    (_, i) => search.dates[Math.floor(((i + 0.5) * search.dates.length) / size)],
  );
  const criteria = yield* scoreSubsets({ ...search, dates }, masks, 0, "firstOrder");
  const bySize: number[][] = search.candidates.map(() => []);
  masks.forEach((mask, i) => bySize[sizeOf(mask) - 1].push(i));
  const kept = new Set<number>();
  for (const members of bySize) {
    for (const member of paretoFront(criteria, members)) kept.add(member);
    for (const scores of [criteria[0], criteria[2]]) {
      const ranked = Float64Array.from(members, (member) => scores[member]).sort();
      const cut = ranked[Math.min(KEPT_OF_EACH_SIZE, ranked.length) - 1];
      for (const member of members.filter((one) => scores[one] <= cut).slice(0, KEPT_OF_EACH_SIZE)) kept.add(member);
    }
    yield;
  }
  return masks.filter((_, i) => kept.has(i));
}

function averaged(draws: readonly Float64Array[][]): Float64Array[] {
  return draws[0].map((scores, c) =>
    scores.map((_, i) => draws.reduce((sum, draw) => sum + draw[c][i], 0) / draws.length),
  );
}

/** The front of each draw, and last that of their average. The number of terms is the fifth criterion. */
function frontsOf(masks: readonly number[], draws: readonly Float64Array[][]): Set<number>[] {
  const sizes = masks.map(sizeOf);
  return [...draws, averaged(draws)].map((criteria) => new Set(paretoFront([...criteria, sizes], [...masks.keys()])));
}

/** The subsets that are on a Pareto front, in rising order of their mean test error. */
export function* selectTerms(search: SubsetSearch, plan: Plan): Task<Selected[]> {
  let { masks } = plan;
  const scored = (measure: "firstOrder" | "exact"): Task<Float64Array[][]> =>
    inShards(plan.draws, (draw) => scoreSubsets(search, masks, draw, measure));
  if (!plan.full) {
    if (masks.length > MOST_SCREENED) masks = yield* stage(thinned(search, masks), 0, 0.2);
    const rough = frontsOf(masks, yield* stage(scored("firstOrder"), 0.2, 0.5));
    masks = masks.filter((_, i) => rough.some((front) => front.has(i)));
  }
  plan.allow(masks.length * plan.draws * search.dates.reduce((sum, quotes) => sum + optionsIn(quotes), 0));
  const draws = yield* stage(scored("exact"), plan.full ? 0 : 0.5, 1);
  const [means, fronts] = [averaged(draws), frontsOf(masks, draws)];
  return [...masks.keys()]
    .filter((i) => fronts.some((front) => front.has(i)))
    .sort((a, b) => means[0][a] - means[0][b])
    .map((i) => ({
      terms: search.candidates.filter((_, j) => masks[i] & (1 << j)),
      fronts: fronts.slice(0, -1).filter((front) => front.has(i)).length,
      overall: fronts[plan.draws].has(i),
      scores: means.map((scores) => scores[i]),
    }));
}
