import type { Grid, Spill } from "../../../../cells/cell";
import { GUARDS } from "../../../../cells/limits";
import { readable } from "../../../../cells/quantities";
import { orBlank } from "../../../../cells/reader";
import { tableReader } from "../../../../cells/table/table";
import { BadInput } from "../../../../core/errors";
import { asPercent } from "../../../../core/format";
import type { Quoting } from "../../../../core/market/quoting/option";
import { inStrikeOrder } from "../../../../core/market/volatility/quote-rows";
import type { VolQuote } from "../../../../core/market/volatility/quotes";
import { SabrSmile } from "../../../../core/market/volatility/sabr";
import type { CubeNode } from "../../../../core/market/volatility/sabr-calibration";
import { negativeDensity } from "../../../../core/market/volatility/sabr-density";
import { fitTable, readWeights } from "../../../shared/calibration";
import { termCell } from "../greeks";
import { SABR_READERS, sabrQuoting } from "./cube";
import { EXPIRY, readStrikes, SMILE_COLUMNS, TENOR } from "./list";
import { LIKELY_NORMAL, MARKET_VOLS, type QuotingHint, quotingRows, quotingSettings, statedBy } from "./quoting";
import { quoteKeys } from "./rows";
import { strikesOn, volsOn } from "./underlying";

const readTable = tableReader({
  columns: { ...SMILE_COLUMNS, Expiry: EXPIRY, Tenor: TENOR },
  settings: quotingSettings,
  headless: [["Strike", "Vol"]],
  limit: GUARDS.smileQuotes,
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

/** `none`, or the strikes at which the density is negative: `0.03% to 0.41%`. */
export function describeDensity(smile: SabrSmile, forward: number): string {
  const shown = (strike: number): string => {
    const rounded = Number(strike.toPrecision(3));
    return Math.abs(forward) < 1 ? asPercent(rounded) : String(rounded);
  };
  return (
    negativeDensity(smile, forward)
      .map((range) => range.map(shown).join(" to "))
      .join("; ") || "none"
  );
}

const FITTED = ["ATM vol", "Alpha", "Beta", "Rho", "Nu", "RMSE", "Max error", "Negative density"];

/** @param capletMonths The tenor of nodes that are caplets. */
export function cubeTable(quoting: Quoting, nodes: readonly CubeNode[], capletMonths: number): Spill {
  function fittedCells({ fit, forward, instrument }: CubeNode): Spill[number] {
    if (!fit) return FITTED.map(() => "");
    const { alpha, beta, rho, nu } = fit.parameters;
    const smile = new SabrSmile(quoting, instrument.expiry, fit.parameters);
    const atmVol = readable(smile.vol(forward, forward), MARKET_VOLS[quoting.type]);
    return [
      atmVol,
      alpha,
      beta,
      rho,
      readable(nu, SABR_READERS.nu.reader),
      fit.rmse,
      fit.maxError,
      describeDensity(smile, forward),
    ];
  }
  const rows = nodes.map((node) => {
    const { expiry, tenor } = node.instrument.given;
    return [
      termCell(expiry!),
      tenor ? termCell(tenor) : `${capletMonths}M`,
      node.forward,
      ...fittedCells(node),
      node.status,
    ];
  });
  return [...quotingRows(quoting, true), ["Expiry", "Tenor", "Forward", ...FITTED, "Status"], ...rows];
}

export function cubeFitTable(nodes: readonly CubeNode[]): Spill {
  const quotes = nodes.flatMap((node) => (node.fit ? node.quotes : []));
  return fitTable(
    { market: quotes.map(({ vol }) => vol), model: nodes.flatMap(({ fit }) => fit?.model ?? []) },
    quoteKeys(quotes),
  );
}
