// How messages word numbers, times and places, for the pane to word its own alike. It may not reach the core itself.
export { BadInput, located, Refusal } from "../core/errors";
export { asPercent, count, figure, plural } from "../core/format";
export { isoDate } from "../core/time/day";
export { tenorYears } from "../core/time/timeline";
