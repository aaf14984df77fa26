/** The periods of one leg, in order. Times are model years. */
export interface Periods {
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  readonly payments: readonly number[];
  /** Each period's length by the leg's day count. */
  readonly accruals: readonly number[];
}

/** Model times that are closer than this differ only by rounding. */
export const SAME_TIME = 1e-9;
