import { at, BadInput } from "../errors";
import { groupsOf } from "../lists";
import { overnightMarket, legConvention, chooseConventions } from "../time/conventions";
import { type Day, civil } from "../time/day";
import { type IndexDefinition, KNOWN_INDICES } from "../time/indices";
import { lengthInYears, SAME_TIME, type When } from "../time/timeline";
import { type MarketTable, contradiction, isAmong, INDEX_TYPES, type MarketRow, OUTRIGHT_TYPES } from "./rows";

/** The known indices, with those that rows of Type index define or change. A row on any other index is refused. */
export function indexDefinitions({ rows }: MarketTable): Map<string, IndexDefinition> {
  const definitions = new Map(KNOWN_INDICES);
  const own = rows.filter(({ type }) => type === "index");
  for (const [name, [row, again]] of groupsOf(own, (row) => row.name)) {
    if (again) throw contradiction(again, row, "name");
    definitions.set(
      name,
      at(row.place, () => defined(row, KNOWN_INDICES.get(name), definitions)),
    );
  }
  for (const { name, type, place, currency, against } of rows) {
    if (!isAmong(INDEX_TYPES, type)) continue;
    const definition = definitions.get(name);
    if (!definition)
      throw new BadInput(
        `${name} is not a known index. Enter one such as SOFR, ESTR or EURIBOR6M, or define it in a row of Type index.`,
        place,
        "Name",
      );
    const own = definition.conventions.currency;
    if (currency !== undefined && currency !== own)
      throw new BadInput(`is ${currency}, but ${name} is in ${own}. Make them agree.`, place, "Currency");
    const isQuoted = (row: MarketRow): boolean =>
      row.name === against && (isAmong(OUTRIGHT_TYPES, row.type) || row.type === "basis");
    if (
      type === "index" &&
      against !== undefined &&
      (!rows.some(isQuoted) || definitions.get(against)?.conventions.currency !== own)
    )
      throw new BadInput(
        `the market has no quotes of ${against} in ${own} to discount on. Add them, or leave it out.`,
        place,
        "Against",
      );
  }
  return definitions;
}

/** A Tenor of a day, or none, makes it an overnight rate. It is discounted on its Against, or its currency's overnight rate. */
function defined(
  row: MarketRow,
  known: IndexDefinition | undefined,
  others: ReadonlyMap<string, IndexDefinition>,
): IndexDefinition {
  const { tenor, against, choices = {} } = row;
  const currency = row.currency ?? known?.conventions.currency;
  if (currency === undefined) throw new BadInput("a new index needs its currency. Enter it in a Currency column.");
  if (!known && choices.floatDayCount === undefined)
    throw new BadInput("a new index needs its day count. Enter it in a Day count column.");
  const months = tenor && tenor.kind !== "date" ? 12 * lengthInYears(tenor) : 0;
  const isTerm = tenor ? months > 0.1 : known?.conventions.index === "term";
  if (tenor && (tenor.kind === "date" || (isTerm && Math.abs(months - Math.round(months)) > SAME_TIME)))
    throw new BadInput("is no period of a floating rate. Enter ON, or whole months such as 3M.", "Tenor");
  const dayCount = choices.floatDayCount;
  if (dayCount && dayCount !== "ACT/360" && dayCount !== "ACT/365F")
    throw new BadInput(
      "an index counts actual days. Enter ACT/360 or ACT/365F, and its swap's as Fixed day count.",
      "Day count",
    );
  const base = known?.conventions ?? overnightMarket(currency, "weekends", 2, legConvention(12, dayCount!));
  const floatFrequency = !isTerm ? choices.frequency : tenor && Math.round(months);
  const conventions = chooseConventions({ ...choices, floatFrequency, index: isTerm ? "term" : "overnight" }, base);
  const overnightRates = [...others].filter(
    ([, other]) => other.conventions.currency === currency && other.conventions.index === "overnight",
  );
  return {
    ...known,
    published: choices.calendar ? undefined : known?.published,
    conventions: { ...conventions, currency, capMonths: base.capMonths },
    discountedOn: against !== undefined ? [against] : (known?.discountedOn ?? overnightRates.map(([name]) => name)),
  };
}

/** By name and day. A price index's level is that of a month, and stands on its first day. */
export function fixingsOf(
  rows: readonly MarketRow[],
  isMonthly: (name: string) => boolean,
): Map<string, Map<Day, MarketRow>> {
  const fixings = new Map<string, Map<Day, MarketRow>>();
  for (const [name, own] of groupsOf(
    rows.filter(({ type }) => type === "fixing"),
    (row) => row.name,
  )) {
    const [byDay, monthly] = [new Map<Day, MarketRow>(), isMonthly(name)];
    for (const row of own) {
      const given = (row.start as When & { kind: "date" }).day;
      const day = monthly ? given + 1 - civil(given).dayOfMonth : given;
      const earlier = byDay.get(day);
      if (earlier && earlier.quote !== row.quote) throw contradiction(row, earlier, monthly ? "month" : "date");
      byDay.set(day, row);
    }
    fixings.set(name, byDay);
  }
  return fixings;
}
