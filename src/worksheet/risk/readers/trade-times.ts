import { labelKey } from "../../../cells/labels";
import { flag, orBlank } from "../../../cells/reader";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { TradeKind } from "../../../core/products/booking";
import type { DateRules, TradeTerms } from "../../../core/products/trade";
import { inYears, whenKey, type When } from "../../../core/time/timeline";
import { calendarFields, scheduleFields } from "../../shared/conventions";
import { startTime, futuresTerm } from "../../curves/readers/futures-quotes";
import { businessDayCount } from "../../shared/features";
import type { TradeRows } from "./trade-columns";
import { anyCell, missing, tradeCells } from "./trade-cells";

const SPOT = inYears(0);

type TradeTimes = Pick<TradeTerms, "start" | "tenor" | "maturity" | "effective">;

/** Reads a row's Start, Expiry, Tenor and Maturity, as its type means them. */
export function tradeTimesReader(rows: TradeRows): (row: number, kind: TradeKind) => TradeTimes {
  const { column, filled } = tradeCells(rows);
  const [startAt, issueAt, expiryAt] = [column("Start", startTime), filled("Start", startTime), filled("Expiry", time)];
  const [tenorAt, maturityAt, contractAt] = [filled("Tenor", time), filled("Maturity", time), column("Start", anyCell)];
  const barrierAt = filled("Barrier", anyCell);
  const hasStarts = rows.find("Start") !== undefined;

  const startOf = (row: number, { start, isBermudan, needsMarket }: TradeKind): When => {
    if (start === "issue") return issueAt(row) ?? SPOT;
    // Without a Start column, an Expiry beside a Tenor was surely meant as the start.
    const stray = start === "start" && !isBermudan && expiryAt(row);
    if (stray && !hasStarts && tenorAt(row)) missing("Start, not an Expiry", "the time of its start");
    if (stray && ![startAt(row), maturityAt(row)].some((when) => JSON.stringify(when) === JSON.stringify(stray)))
      throw new BadInput("this Type has none. Leave it out, or change the Type to an option's.", "Expiry");
    if (start === "start") return (needsMarket ? issueAt(row) : startAt(row)) ?? SPOT;
    return expiryAt(row) ?? startAt(row) ?? missing("Start", "the expiry");
  };
  return (row, kind) => {
    const [tenor, maturity] = [tenorAt(row), maturityAt(row)];
    if (kind.start === "contract")
      return at("Start", () => futuresTerm(contractAt(row) ?? null, maturity?.kind === "date" ? maturity : tenor));
    if (kind.start === "none") {
      const given = [expiryAt(row), maturity, tenor].filter((when) => when !== undefined);
      const last = given.at(0) ?? issueAt(row) ?? missing("Maturity or an Expiry", time.accepts);
      if (given.some((when) => whenKey(when) !== whenKey(last)))
        throw new BadInput(`a ${kind.name} has one date. Keep one of its Expiry, Maturity and Tenor.`);
      if (tenor && issueAt(row))
        throw new BadInput(`a ${kind.name}'s Tenor counts from today. Leave out its Start, or give its Maturity.`);
      return { start: SPOT, maturity: last, effective: given.length > 0 && barrierAt(row) ? issueAt(row) : undefined };
    }
    if (!tenor && !maturity) missing("Tenor or a Maturity", time.accepts);
    const effective =
      kind.start === "expiry" ? expiryAt(row) && issueAt(row) : kind.isBermudan ? expiryAt(row) : undefined;
    return { start: startOf(row, kind), tenor, maturity, effective };
  };
}

/** Undefined for a table that has none of these columns. */
export function dateRulesReader(rows: TradeRows): ((row: number) => DateRules | undefined) | undefined {
  const columns = [
    ["calendar", "Calendar", calendarFields.calendar.reader],
    ["roll", "Roll", calendarFields.roll.reader],
    ["rollDay", "Roll day", scheduleFields.rollDay.reader],
    ["stub", "Stub", scheduleFields.stub.reader],
    ["endOfMonth", "End of month", flag],
    ["paymentLag", "Payment lag", businessDayCount],
    ["spotLag", "Spot lag", businessDayCount],
  ] as const;
  const given = columns.flatMap(([name, label, reader]) => {
    const column = rows.find(label);
    return column ? [{ name, cells: column.cells, at: column.byRow<unknown>(orBlank(reader)) }] : [];
  });
  if (given.length === 0) return undefined;
  return (row) => {
    const rules = given.flatMap(({ name, cells, at }) =>
      name === "stub" && labelKey(cells[row]) === "none" ? [] : [[name, at(row)] as const],
    );
    const doubtfulLags = given
      .filter(({ name, cells }) => name.endsWith("Lag") && cells[row] === 0)
      .map(({ name }) => name);
    return { ...Object.fromEntries(rules), doubtfulLags } as DateRules;
  };
}
