import { tailSize } from "../diagnostics";

/** Each subset's mean error over the dates, and the mean of its worst dates, without keeping every date. */
export class ErrorTally {
  private readonly sums: Float64Array;
  /** For each subset, a heap of its largest errors with the least on top. */
  private readonly worst: Float64Array;
  /** The top of each heap again, side by side: most errors go no further. */
  private readonly thresholds: Float64Array;
  private readonly tail: number;

  constructor(
    subsets: number,
    private readonly dates: number,
  ) {
    this.tail = tailSize(dates);
    this.sums = new Float64Array(subsets);
    this.thresholds = new Float64Array(subsets);
    this.worst = new Float64Array(subsets * this.tail);
  }

  add(subset: number, error: number): void {
    this.sums[subset] += error;
    if (error > this.thresholds[subset]) this.keep(subset, error);
  }

  private keep(subset: number, error: number): void {
    const { worst, tail } = this;
    const top = subset * tail;
    let at = 0;
    for (let child = 1; child < tail; at = child, child = 2 * child + 1) {
      if (child + 1 < tail && worst[top + child + 1] < worst[top + child]) child++;
      if (worst[top + child] >= error) break;
      worst[top + at] = worst[top + child];
    }
    worst[top + at] = error;
    this.thresholds[subset] = worst[top];
  }

  /** The means, and the means of the worst 5%. */
  criteria(): Float64Array[] {
    const { sums, worst, tail, dates } = this;
    const tails = sums.map((_, subset) => {
      let sum = 0;
      for (let i = 0; i < tail; i++) sum += worst[subset * tail + i];
      return sum / tail;
    });
    return [sums.map((sum) => sum / dates), tails];
  }
}

/** Errors this close, as a share, differ by rounding only. */
const TIE = 1e-9;

/**
 * The members that no other is at least as good as on every criterion, in rising order of the first. Of members that
 * tie on all, one is kept.
 * @param criteria Each has a score for every member, and less is better.
 */
export function paretoFront(criteria: readonly ArrayLike<number>[], members: readonly number[]): number[] {
  const [first] = criteria;
  const covers = (a: number, b: number): boolean => {
    for (const scores of criteria) if (!(scores[a] <= scores[b] * (1 + TIE))) return false;
    return true;
  };
  let front: number[] = [];
  for (const member of [...members].sort((a, b) => first[a] - first[b]))
    if (!front.some((other) => covers(other, member)))
      front = [...front.filter((other) => !covers(member, other)), member];
  return front;
}
