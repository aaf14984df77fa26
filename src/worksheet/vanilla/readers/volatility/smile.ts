import { BadInput } from "../../../../core/errors";
import type { Quoting } from "../../../../core/market/quoting/option";
import type { VolQuote } from "../../../../core/market/volatility/quotes";
import { readWeights } from "../../../shared/calibration";
import type { Grid } from "../../../../cells/cell";
import { LIMITS } from "../../../../cells/limits";
import { orBlank } from "../../../../cells/reader";
import { tableReader } from "../../../../cells/table/table";
import { EXPIRY, readStrikes, SMILE_COLUMNS, TENOR } from "./list";
import { LIKELY_NORMAL, type QuotingHint, quotingSettings, statedBy } from "./quoting";
import { inStrikeOrder } from "./rows";
import { sabrQuoting } from "./sabr";
import { strikesOn, volsOn } from "./underlying";

const readTable = tableReader({
  columns: { ...SMILE_COLUMNS, Expiry: EXPIRY, Tenor: TENOR },
  settings: quotingSettings,
  headless: [["Strike", "Vol"]],
  limit: LIMITS.smileQuotes,
});

/** The quotes of one expiry, which are lognormal unless the table or the options say otherwise. */
export function readSmile(
  grid: Grid,
  forward: number,
  hint: QuotingHint,
): { quoting: Quoting; quotes: Omit<VolQuote, "instrument">[] } {
  const table = readTable(grid);
  if (!table.hasHeader && table.size === 2)
    throw new BadInput("could run down or across. Add the labels Strike and Vol.");
  for (const name of ["Expiry", "Tenor"] as const)
    if (new Set(table.find(name)?.cells).size > 1)
      throw new BadInput(`has more than one ${name}. Select one smile, or fit them all with SABR.CUBE.`);
  const column = table.column("Vol");
  const stated = statedBy(table.settings, column.label);
  const quoting = sabrQuoting(stated, hint);
  const vols = column.read(orBlank(volsOn(forward, quoting.type)));
  const isQuoted = (row: number): boolean => vols[row] !== undefined;
  const strikes = readStrikes(table, isQuoted, false, strikesOn(forward));
  if (!strikes) throw new BadInput("has no strikes. Add a Strike or an Offset column.");
  const weights = readWeights(table.find("Weight"), table.size, isQuoted);
  const quotes = vols.flatMap((vol, row) =>
    vol === undefined ? [] : [{ strike: strikes[row]!, vol, weight: weights[row], source: table.place(row) }],
  );
  if (quotes.length === 0) throw new BadInput("holds no volatility. Fill in at least one.");
  if (!stated.volType && !hint.model && quotes.every(({ vol }) => vol < LIKELY_NORMAL))
    throw new BadInput(
      "looks like normal volatilities, but the default is lognormal. Add model=normal, or model=lognormal to insist.",
    );
  return { quoting, quotes: inStrikeOrder(quotes, "strike") };
}
