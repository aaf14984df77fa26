import type { Spill } from "../../cells/cell";
import { NoSolution } from "../../core/errors";
import { counted } from "../../core/format";
import type { Term } from "../../core/market/fitted-surfaces/terms";
import { errorSizes, joinedStatus, judgedStatus } from "../../core/math/calibration/calibrate";
import { flatStructure } from "../../core/models/lmn/calibration";
import { type DatedIntensities, type FactorHistory, intensitiesOn } from "../../core/models/lmn/history";
import type { LiquidityFit } from "../../core/models/lmn/liquidity";
import type { LmnIssuer } from "../../core/models/lmn/panel";
import { isoDate } from "../../core/time/day";
import { NO_PILLAR } from "../curves/readers/curve";
import { termLabel } from "../fitted-surfaces/readers/fields";
import { fitTable } from "../shared/calibration";
import type { MatchedBond } from "./readers/lmn-bonds";
import type { CdsPanel } from "./readers/lmn-history";
import { panelSpill } from "./readers/lmn-table";

interface BondFit {
  readonly prices: readonly (MatchedBond & { readonly lambda0: number })[];
  readonly liquidity: LiquidityFit;
}

export interface NameFit extends DatedIntensities {
  readonly recovery: number;
  readonly bonds?: BondFit;
}

interface PanelFit {
  readonly panel: CdsPanel;
  /** For each of the panel's names. */
  readonly fits: readonly NameFit[];
  readonly bound: number;
  readonly frequency: number;
  readonly smooths: boolean;
}

type Row = Spill[number];

const notesRow = (notes: readonly string[]): Row => ["Notes", notes.join("; ") || "none"];

/** The labels that tell a panel's rows apart, and their cells for a name and one of its dates. */
function keysOf({ hasDates, names }: CdsPanel): { labels: string[]; cells: (name: number, date: number) => Row } {
  const [isDated, isNamed] = [hasDates || names.some(({ dates }) => dates.length > 1), names[0].name !== ""];
  return {
    labels: [...(isDated ? [hasDates ? "Date" : "Step"] : []), ...(isNamed ? ["Name"] : [])],
    cells: (n, t) => [...(isDated ? [names[n].dates[t]] : []), ...(isNamed ? [names[n].name] : [])],
  };
}

/** Every quote, by its name, date and tenor. */
function quotesOf({ panel, fits }: PanelFit): { n: number; t: number; k: number; market: number; model: number }[] {
  return panel.names.flatMap(({ rows }, n) =>
    rows.flatMap((row, t) =>
      row.flatMap((market, k) => (Number.isNaN(market) ? [] : [{ n, t, k, market, model: fits[n].spreads[t][k] }])),
    ),
  );
}

function statusOf({ status, unreached, inverted, bonds, dates }: NameFit, { tenors, hasDates }: CdsPanel): string {
  const named = ([t, k]: readonly [number, number]): string =>
    tenors[k] + (hasDates ? ` on ${isoDate(dates[t])}` : dates.length > 1 ? ` at step ${dates[t]}` : "");
  return joinedStatus([
    status,
    ...counted(unreached.length, "quote", "below the spread at a lambda0 of 0, which a lower alphaMax would reach").map(
      (fault) => `${fault} (first ${named(unreached[0])})`,
    ),
    ...counted(inverted, "date", "on which the probability of default falls with maturity"),
    ...(bonds?.liquidity.faults ?? []),
  ]);
}

function rootMeanSquare(parts: readonly (readonly [error: number, size: number])[]): number {
  const size = parts.reduce((sum, [, own]) => sum + own, 0);
  return Math.sqrt(parts.reduce((sum, [error, own]) => sum + own * error * error, 0) / size);
}

function params(result: PanelFit): Spill {
  const { panel, fits, bound, frequency, smooths } = result;
  const issuers = fits.map((fit, n): LmnIssuer => {
    const lambda0 = intensitiesOn(fit, fit.dates.length - 1);
    // The pricers count a tenor on their own curve, so it is spilled as it was quoted.
    const asQuoted = (time: number): number => panel.years?.[fit.maturities.indexOf(time)] ?? time;
    return {
      ...fit.process,
      name: panel.names[n].name,
      recovery: fit.recovery,
      eta: fit.bonds?.liquidity.eta ?? 0,
      lambda0: { ...lambda0, maturities: lambda0.maturities.map(asQuoted) },
      gamma0: fit.bonds?.liquidity.gamma0 ?? flatStructure(0),
    };
  });
  const quotes = quotesOf(result);
  const { rmse, maxError } = errorSizes(
    quotes.map(({ market }) => market),
    quotes.map(({ model }) => model),
    quotes.map(({ k }) => panel.weights[k]),
  );
  const sizes = panel.names.map(({ rows }) => rows.flat().filter(Boolean).length);
  const liquid = fits.flatMap(({ bonds }) => (bonds ? [bonds.liquidity] : []));
  const last = Math.max(...fits.map(({ dates }) => dates[dates.length - 1]));
  const statuses = fits
    .map((fit) => statusOf(fit, panel))
    .map((status, n) =>
      status !== "converged" && issuers[n].name ? `${issuers[n].name.slice(0, 40)}: ${status}` : status,
    );
  const overall = judgedStatus({ market: quotes.map(({ market }) => market), rmse, maxError: 0, status: "converged" });
  const faulty = [overall, ...statuses].filter((status) => status !== "converged");
  const notes = [
    ...panel.notes,
    ...counted(
      fits.filter(({ dates }) => dates[dates.length - 1] < last).length,
      "name",
      "last quoted before the last date",
    ),
    ...counted(
      smooths ? fits.filter(({ scale }) => scale === undefined).length : 0,
      "name",
      "with too few tenors to smooth",
    ),
    ...counted(
      liquid.length > 0 ? fits.length - liquid.length : 0,
      "name",
      "without bonds, and so without a liquidity spread",
    ),
    ...[...new Set(liquid.map(({ curve }) => `liquidity curve ${curve}`))],
  ];
  return panelSpill({ issuers, bound, frequency, lastDate: panel.hasDates ? last : undefined }, [
    ["Process RMSE", rootMeanSquare(fits.map((fit, n) => [fit.sharedRmse, sizes[n]]))],
    ["Bond RMSE", liquid.length > 0 ? rootMeanSquare(liquid.map((fit) => [fit.rmse, fit.prices.length])) : NO_PILLAR],
    ["RMSE", rmse],
    ["Max error", maxError],
    [
      "Status",
      joinedStatus([
        ...faulty.slice(0, MOST_STATUSES),
        ...counted(Math.max(faulty.length - MOST_STATUSES, 0), "more name", "with a fault"),
      ]),
    ],
    notesRow(notes),
  ]);
}

/** As many as a cell has room for. */
const MOST_STATUSES = 50;

function fit(result: PanelFit): Spill {
  const quotes = quotesOf(result);
  const { labels, cells } = keysOf(result.panel);
  const keys = Object.fromEntries(
    labels.map((label, j) => [label, quotes.map(({ n, t }) => cells(n, t)[j] as number | string)]),
  );
  const Maturity = quotes.map(({ k }) => result.panel.maturities[k]);
  return fitTable(
    { market: quotes.map(({ market }) => market), model: quotes.map(({ model }) => model) },
    { ...keys, Maturity },
  );
}

function intensities({ panel, fits }: PanelFit): Spill {
  const { labels, cells } = keysOf(panel);
  const anchor = fits[0].maturities.slice(panel.tenors.length).map((years) => `${years}Y`);
  return [
    [...labels, ...panel.tenors, ...anchor],
    ...fits.flatMap(({ lambda0 }, n) =>
      lambda0.map((row, t) => [...cells(n, t), ...row.map((value) => (Number.isNaN(value) ? NO_PILLAR : value))]),
    ),
  ];
}

export const BOND_HEADER = ["Maturity", "Coupon", "lambda0", "gamma0", "Market", "Model", "Error"];

/** @param keysOf The cells under `labels` for one of the name's dates. */
export function bondTable(
  labels: readonly string[],
  names: readonly (BondFit & { keysOf(date: number): Row })[],
): Spill {
  return [
    [...labels, ...BOND_HEADER],
    ...names.flatMap((name) =>
      name.prices.map(({ date, maturity, coupon, lambda0, price }, i) => {
        const { implied, prices } = name.liquidity;
        return [...name.keysOf(date), maturity, coupon, lambda0, implied[i], price, prices[i], prices[i] - price];
      }),
    ),
  ];
}

function bonds({ panel, fits }: PanelFit): Spill {
  const { labels, cells } = keysOf(panel);
  return bondTable(
    labels,
    fits.flatMap((own, n) => (own.bonds ? [{ ...own.bonds, keysOf: (t: number) => cells(n, t) }] : [])),
  );
}

export const PANEL_TABLES = { params, fit, intensities, bonds };

/** A history that ESG.FIT reads. */
export function factorTable(
  panel: CdsPanel,
  { dates, rows, rmse, skipped }: FactorHistory,
  terms: readonly Term[],
  bound: number,
): Spill {
  if (rows.length === 0)
    throw new NoSolution(
      "has no two dates in a row with enough lambda0 above 0 in common. Add quotes, or use fewer terms.",
      "cds",
    );
  const labels = terms.map((term) => termLabel(term, "equity"));
  return [
    ["Bound", bound],
    ["RMSE", rmse],
    notesRow([
      ...panel.notes,
      ...counted(skipped, "date", "left out with too few quotes in common with the one before"),
    ]),
    [panel.hasDates ? "Date" : "Step", ...(labels.join() === "M" ? ["b"] : labels)],
    ...rows.map((row, i) => [dates[i], ...row]),
  ];
}
