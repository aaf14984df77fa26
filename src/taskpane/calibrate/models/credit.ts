import type { QuoteRow } from "../../../worksheet/credit/readers/correlation";
import type { IndexRun } from "../../../worksheet/credit/readers/index-quotes";
import { isCdsPanel } from "../../../worksheet/credit/readers/lmn-history";
import { asPercent } from "../../../cells/wording";
import { creditInput, curveInput, curvesInput, describeCells, describeCredit, plural } from "../../inputs/kinds";
import type { Family } from "../calibrator";

function describeTranches(quotes: readonly QuoteRow[]): string {
  const span = [quotes[0].attach, quotes[quotes.length - 1].detach].map(asPercent).join(" to ");
  return `${plural(quotes.length, "tranche")}, ${span}`;
}

export const credit: Family = {
  title: "Credit",
  calibrators: [
    {
      functionName: "CDS.BOOTSTRAP",
      title: "CDS bootstrap",
      inputs: { curve: curveInput(), quotes: creditInput("CDS quotes") },
      mainColumn: "Hazard",
      fit: { quoted: "Quote", unit: "bp", along: ["Maturity"] },
    },
    {
      functionName: "LMN.CALIBRATE",
      title: "LMN credit model",
      inputs: {
        curve: curvesInput(),
        cds: {
          label: "CDS quotes",
          describe: (grid) => (isCdsPanel(grid) ? `A history of quotes, ${describeCells(grid)}` : describeCredit(grid)),
        },
        bonds: { label: "Bonds" },
      },
      fit: { quoted: "Spread", unit: "bp", along: ["Maturity"], by: ["Name", "Date", "Step"] },
    },
    {
      functionName: "CDS.INDEXADJUST",
      title: "Index adjustment",
      inputs: {
        curve: curveInput(),
        pool: { label: "Pool" },
        quotes: {
          label: "Index quotes",
          describe: (_, { value }) => plural((value as IndexRun).maturities.length, "maturity", "maturities"),
        },
      },
      plot: { output: "factors", title: "Factors" },
    },
    {
      functionName: "CDO.BASECORR",
      title: "Base correlation",
      inputs: {
        curve: curveInput(),
        pool: { label: "Pool" },
        maturity: { label: "Maturity" },
        quotes: { label: "Tranche quotes", describe: (_, { value }) => describeTranches(value as QuoteRow[]) },
      },
      mainColumn: "Correlation",
      fit: { quoted: "Quote", unit: "bp", along: ["Detach"], by: ["Quote"] },
    },
  ],
};
