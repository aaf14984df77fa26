import { normalDensity } from "../../../math/normal";
import { tabulatedNormalCdf } from "../../../math/tabulated-normal";
import type { SurfaceQuotes } from "../quotes";

/** Five numbers for each option. */
const [ANNUITY, ROOT, GAP, LOW, HIGH, WIDTH] = [0, 1, 2, 3, 4, 5];

/** One date's time values for a search that prices each quote hundreds of times. They hold to 1e-10 of the forward. */
export class QuickPrices {
  private readonly options: Float64Array;
  private readonly starts: number[] = [0];
  private readonly isNormal: boolean;

  constructor({ pricing: { type, shift }, underlyings, strikes }: SurfaceQuotes) {
    this.isNormal = type === "normal";
    this.options = new Float64Array(WIDTH * underlyings.reduce((sum, { options }) => sum + options.length, 0));
    let at = 0;
    underlyings.forEach(({ options }, i) => {
      for (const { forward, expiry, annuity } of options) {
        if (expiry <= 0) continue;
        const low = Math.min(forward, strikes[i]) + shift;
        const high = Math.max(forward, strikes[i]) + shift;
        this.options[at + ANNUITY] = annuity;
        this.options[at + ROOT] = Math.sqrt(expiry);
        this.options[at + GAP] = this.isNormal ? high - low : Math.log(high / low);
        this.options[at + LOW] = low;
        this.options[at + HIGH] = high;
        at += WIDTH;
      }
      this.starts.push(at);
    });
  }

  price(quote: number, vol: number): number {
    const { options, isNormal } = this;
    let sum = 0;
    for (let at = this.starts[quote], end = this.starts[quote + 1]; at < end; at += WIDTH) {
      const deviation = vol * options[at + ROOT];
      if (!(deviation > 0)) continue;
      const d = options[at + GAP] / deviation;
      const value = isNormal
        ? deviation * normalDensity(d) - options[at + GAP] * tabulatedNormalCdf(-d)
        : options[at + LOW] * tabulatedNormalCdf(deviation / 2 - d) -
          options[at + HIGH] * tabulatedNormalCdf(-deviation / 2 - d);
      sum += options[at + ANNUITY] * value;
    }
    return sum;
  }
}
