// A compiled trade on a scenario: its flows, indexed flows and options, and what an issuer's default does to them.

import { BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import { asOnePeriod } from "../market/underlyings/cash-flows";
import type { OptionForm } from "../products/compile";
import { withRecovery } from "../products/kinds/bond";
import type { Trade, TradePart } from "../products/trade";
import { deliveryPrice, expectedAmount, indexedFlow, optionOnAsset } from "./asset-instruments";
import { issuedBy, type Principal, type ScenarioCredit } from "./credit-instruments";
import { type Instrument, type ScenarioAsset, sumOfInstruments } from "./market";
import { capletsInstrument, flowsInstrument, marginedFlows, swaptionInstrument } from "./rate-instruments";

export interface TradeSetting {
  /** Today's. */
  readonly curves: Curves;
  /** What its indexed flows and asset options are on. */
  readonly asset?: ScenarioAsset;
  /** Whose promise it is, if it is not free of default. */
  readonly credit?: ScenarioCredit;
  /** To use in place of the scenarios' surface: normal for a rate, and lognormal for an asset. */
  readonly heldVol?: number;
}

function optionInstrument(option: OptionForm, { curves, asset, heldVol }: TradeSetting): Instrument {
  if (option.kind === "caplets") return capletsInstrument(option, curves, heldVol);
  if (option.kind === "swaption") return swaptionInstrument(option, heldVol);
  if (option.kind === "assetOption") return optionOnAsset(asset!, option, heldVol);
  throw new BadInput("needs a model of rates, and has no closed form on a scenario. Take it out.");
}

/** What is repaid, and so is recovered on at a default. An indexed principal has grown up to the day of the default. */
function principalsOf(
  { product, indexed, on }: TradePart,
  { issuer }: ScenarioCredit,
  asset?: ScenarioAsset,
): Principal[] {
  const { protections = [] } = withRecovery(product, { ...on, issuer: issuer.name });
  return [
    ...protections.map(({ weight, schedule }) => ({ maturity: schedule.ends[0], owedAt: () => () => weight })),
    ...indexed
      .filter(({ coupon }) => !coupon)
      .map(({ payment, size }): Principal => ({
        maturity: payment,
        owedAt: (time, age) => expectedAmount(asset!, { ...deliveryPrice(asset!, time), size }, age),
      })),
  ];
}

function partInstrument(part: TradePart, setting: TradeSetting): Instrument {
  const { curves, asset, credit } = setting;
  const flows = part.flows.map((flow) => asOnePeriod(curves, flow));
  const promised = (part.product.isMargined ? marginedFlows : flowsInstrument)(flows);
  const options = part.options.map((option) => ({
    instrument: optionInstrument(option, setting),
    weight: option.weight,
  }));
  const indexed = part.indexed.map((flow) => ({ instrument: indexedFlow(asset!, flow), weight: 1 }));
  const whole = sumOfInstruments([{ instrument: promised, weight: 1 }, ...indexed, ...options]);
  return credit ? issuedBy(credit, whole, principalsOf(part, credit, asset)) : whole;
}

export function tradeInstrument({ parts }: Trade, setting: TradeSetting): Instrument {
  return sumOfInstruments(parts.map((part) => ({ instrument: partInstrument(part, setting), weight: 1 })));
}
