// How messages word numbers, times and places, and how rows are grouped. The pane may not reach the core itself.
export { BadInput, located, Refusal } from "../core/errors";
export { asPercent, count, figure, plural } from "../core/format";
export { groupsOf } from "../core/lists";
export { isoDate } from "../core/time/day";
export { tenorYears } from "../core/time/timeline";
