import type { TrancheQuote } from "../../../core/credit/smile/quotes";
import { asPercent } from "../../../core/format";
import { creditInput, curveInput, plural } from "../../inputs/kinds";
import type { Family } from "../calibrator";

function describeTranches(quotes: readonly TrancheQuote[]): string {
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
      inputs: { curve: curveInput(), cds: creditInput("CDS quotes") },
      fit: { quoted: "Spread", unit: "bp", along: ["Maturity"] },
    },
    {
      functionName: "CDO.BASECORR",
      title: "Base correlation",
      inputs: {
        curve: curveInput(),
        pool: { label: "Pool" },
        maturity: { label: "Maturity" },
        quotes: { label: "Tranche quotes", describe: (_, { value }) => describeTranches(value as TrancheQuote[]) },
      },
      mainColumn: "Correlation",
      fit: { quoted: "Quote", unit: "bp", along: ["Detach"], by: ["Quote"] },
    },
  ],
};
