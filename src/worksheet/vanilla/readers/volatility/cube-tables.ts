import { asPercent } from "../../../../core/format";
import type { Quoting } from "../../../../core/market/quoting/option";
import type { CubeNode } from "../../../../core/market/volatility/cube-calibration";
import { SabrSmile } from "../../../../core/market/volatility/sabr";
import { negativeDensity } from "../../../../core/market/volatility/sabr-density";
import { fitTable } from "../../../shared/calibration";
import type { Spill } from "../../../../cells/cell";
import { termCell } from "../greeks";
import { readable } from "../../../../cells/quantities";
import { MARKET_VOLS, quotingRows } from "./quoting";
import { quoteKeys } from "./rows";
import { SABR_READERS } from "./sabr";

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
