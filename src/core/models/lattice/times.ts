import { SAME_TIME } from "../../time/periods";

export interface TimeSteps {
  /** Of each level, from 0. */
  readonly times: readonly number[];
  /** The level of each date. */
  readonly levels: readonly number[];
}

const MOST_HALVINGS = 8;

/**
 * Levels that fall on each of the rising dates, and evenly between them: at least `steps` in all.
 * @param isTooLong Has a step on the way to `date` halved.
 */
export function timeSteps(
  dates: readonly number[],
  steps: number,
  isTooLong: (from: number, to: number, date: number) => boolean,
): TimeSteps {
  const times = [0];
  const stepTo = (to: number, date: number, halvings: number): void => {
    const from = times[times.length - 1];
    if (halvings === MOST_HALVINGS || !isTooLong(from, to, date)) times.push(to);
    else for (const end of [(from + to) / 2, to]) stepTo(end, date, halvings + 1);
  };
  const levels = dates.map((date) => {
    const start = times[times.length - 1];
    if (date - start < SAME_TIME) return times.length - 1;
    const count = Math.max(Math.ceil((steps * (date - start)) / dates[dates.length - 1] - 1e-6), 1);
    for (let i = count - 1; i >= 0; i--) stepTo(date - ((date - start) * i) / count, date, 0);
    return times.length - 1;
  });
  return { times, levels };
}
