import { type Grid, quoted } from "../../../cells/cell";
import { BadInput } from "../../../core/errors";
import type { CurveForm, Moving, MovingPanel, MovingSurface } from "../../../core/esg/market";
import { LogitSvenssonCurve } from "../../../core/market/assets/dividends";
import { betaNames } from "../../../core/market/curves/fit";
import { FORMS } from "../../../core/market/curves/nelson-siegel";
import type { SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { DIVIDEND_BETAS, readDividendFit } from "../../assets/readers/dividends";
import { readLmnPanel } from "../../credit/readers/lmn-table";
import { fittedCurve, fittedModel, readFittedSettings } from "../../curves/readers/fitted-curve";
import { readSurfaceTable, requireKind } from "../../fitted-surfaces/readers/table";
import { blockOf, CREDIT_LEVEL, type SeriesBlock, seriesName } from "./block-history";
import type { Named } from "./series";

function placesOf({ names }: Named, block: SeriesBlock, coefficients: readonly string[]): number[] {
  return coefficients.map((coefficient) => {
    const name = seriesName(block, coefficient);
    if (names.includes(name)) return names.indexOf(name);
    throw new BadInput(`lacks its series ${quoted(name)}. Select all that was spilled.`);
  });
}

/** The frozen rows with coefficients of 0: a table that the block's own reader takes. */
function completed({ frozen }: SeriesBlock, coefficients: readonly string[]): Grid {
  const width = Math.max(2, ...frozen.map(({ length }) => length));
  const rows = [...frozen, ...coefficients.map((label) => [label, "0"])];
  return rows.map((row) => Array.from({ length: width }, (_, c) => row[c] ?? null));
}

export function ratesOf(named: Named, block: SeriesBlock): Moving<CurveForm> {
  const { model = "nss" } = readFittedSettings(completed(block, []), () => false);
  const coefficients = betaNames(FORMS[model]);
  const form = fittedModel(readFittedSettings(completed(block, coefficients), () => false));
  return { form: (betas) => fittedCurve({ ...form, betas }), series: placesOf(named, block, coefficients) };
}

export function dividendsOf(named: Named, block: SeriesBlock): Moving<CurveForm> {
  const { scales } = readDividendFit(completed(block, DIVIDEND_BETAS));
  return { form: (betas) => new LogitSvenssonCurve(betas, scales), series: placesOf(named, block, DIVIDEND_BETAS) };
}

export function surfaceOf(named: Named, block: SeriesBlock, kind: SurfaceKind): MovingSurface {
  const own = named.names.filter((name) => blockOf([block], name));
  const coefficients = own.map((name) => name.slice(seriesName(block, "").length));
  const { form, capMonths } = readSurfaceTable(completed(block, coefficients));
  requireKind(form, [kind]);
  return { form, capMonths, series: placesOf(named, block, coefficients) };
}

export function panelOf(named: Named, block: SeriesBlock): MovingPanel {
  return { ...readLmnPanel(completed(block, [])), series: placesOf(named, block, [CREDIT_LEVEL])[0] };
}

/** Without roles, equity options are on the first series that belongs to no block. */
export function underlyingOf({ names, blocks }: Named): number | undefined {
  const place = names.findIndex((name) => !blockOf(blocks, name));
  return place < 0 ? undefined : place;
}
