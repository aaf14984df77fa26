import { type Grid, quoted } from "../../../cells/cell";
import { rate } from "../../../cells/quantities";
import { optionalField, type ValuesOf } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import type { CurveForm, MarketLayout, Moving, MovingPanel, MovingSurface, VolKind } from "../../../core/esg/market";
import { LogitSvenssonCurve } from "../../../core/market/assets/dividends";
import { betaNames } from "../../../core/market/curves/fit";
import { flatCurve } from "../../../core/market/curves/log-linear";
import { FORMS } from "../../../core/market/curves/nelson-siegel";
import { DIVIDEND_BETAS, dividendYield, readDividendFit } from "../../assets/readers/dividends";
import { readLmnPanel } from "../../credit/readers/lmn-table";
import { fittedCurve, fittedModel, readFittedSettings } from "../../curves/readers/fitted-curve";
import { readSurfaceTable, requireKind } from "../../fitted-surfaces/readers/table";
import { blockOf, CREDIT_LEVEL, isPanel, type SeriesBlock, seriesName } from "./block-history";
import type { Named } from "./series";

export const heldFields = {
  rate: optionalField(rate, "For a model without rates: a flat continuous rate that never moves."),
  dividends: optionalField(dividendYield, "For a model without dividends: a flat yield that never moves."),
};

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

function ratesOf(named: Named, block: SeriesBlock): Moving<CurveForm> {
  const { model = "nss" } = readFittedSettings(completed(block, []), () => false);
  const coefficients = betaNames(FORMS[model]);
  const form = fittedModel(readFittedSettings(completed(block, coefficients), () => false));
  return { form: (betas) => fittedCurve({ ...form, betas }), series: placesOf(named, block, coefficients) };
}

function dividendsOf(named: Named, block: SeriesBlock): Moving<CurveForm> {
  const { scales } = readDividendFit(completed(block, DIVIDEND_BETAS));
  return { form: (betas) => new LogitSvenssonCurve(betas, scales), series: placesOf(named, block, DIVIDEND_BETAS) };
}

function surfaceOf(named: Named, block: SeriesBlock, kind: VolKind): MovingSurface {
  const own = named.names.filter((name) => blockOf([block], name));
  const coefficients = own.map((name) => name.slice(seriesName(block, "").length));
  const { form, capMonths } = readSurfaceTable(completed(block, coefficients));
  requireKind(form, [kind]);
  return { form, capMonths, series: placesOf(named, block, coefficients) };
}

function panelOf(named: Named, block: SeriesBlock): MovingPanel {
  return { ...readLmnPanel(completed(block, [])), series: placesOf(named, block, [CREDIT_LEVEL])[0] };
}

/** Equity options are on the first series that belongs to no block. */
export function underlyingOf({ names, blocks }: Named): number | undefined {
  const place = names.findIndex((name) => !blockOf(blocks, name));
  return place < 0 ? undefined : place;
}

/**
 * Of two curves or surfaces of one kind, the first prices.
 * @param argument How a refusal names the table.
 */
export function marketLayout(named: Named, held: ValuesOf<typeof heldFields>, argument: string): MarketLayout {
  const read = <Part>(block: SeriesBlock | undefined, part: (block: SeriesBlock) => Part): Part | undefined =>
    block && at(argument, () => at(block.name, () => part(block)));
  const first = (kind: SeriesBlock["kind"]): SeriesBlock | undefined =>
    named.blocks.find((block) => block.kind === kind);
  const curve = (kind: "rates" | "dividends", option: keyof typeof held): Moving<CurveForm> | undefined => {
    const [block, level] = [first(kind), held[option]];
    if (level === undefined) return read(block, (own) => (kind === "rates" ? ratesOf : dividendsOf)(named, own));
    if (block)
      throw new BadInput(`would do nothing, as the ${argument} has its own ${kind}. Leave it out.`, "options", option);
    const flat = flatCurve(level);
    return { form: () => flat, series: [] };
  };
  const surface = (kind: VolKind): MovingSurface | undefined =>
    read(first(`${kind}Vol`), (block) => surfaceOf(named, block, kind));
  return {
    rates: curve("rates", "rate"),
    dividends: curve("dividends", "dividends"),
    underlying: underlyingOf(named),
    vols: { equity: surface("equity"), cap: surface("cap"), swaption: surface("swaption") },
    panels: named.blocks.flatMap((block) => (isPanel(block.frozen) ? read(block, () => panelOf(named, block))! : [])),
  };
}
