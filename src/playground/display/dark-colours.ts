import { ICanvasColorService } from "@univerjs/preset-sheets-core";
import { ColorKit } from "@univerjs/presets";
import type { OpenGrid } from "../grid";
import { wrapMethod } from "../wrap-method";

/** WCAG's contrast of two luminances is the ratio of each plus this. */
const FLARE = 0.05;
/** A colour below this luminance is one that text on a light sheet can have. */
const DARK = 0.18;
const STEP = 0.05;

/** Lightens `inverted` until it stands out from black as `colour` does from white. */
function legible(colour: string, inverted: string): string {
  const luminance = new ColorKit(colour).getLuminance();
  if (luminance > DARK) return inverted;
  const wanted = Math.min(0.6, (FLARE * (1 + FLARE)) / (luminance + FLARE) - FLARE);
  let lighter = new ColorKit(inverted);
  for (let white = STEP; white < 1 && lighter.getLuminance() < wanted; white += STEP)
    lighter = ColorKit.mix(inverted, "#ffffff", white);
  return lighter.toHexString();
}

/** In the dark, Univer inverts each colour's lightness. That leaves the blue of inputs as dark as it was. */
export function lightenDarkText({ injector }: OpenGrid, isDark: () => boolean): void {
  const known = new Map<string, string>();
  wrapMethod<[string], string>(injector.get(ICanvasColorService), "getRenderColor", (invert, colour) => {
    if (!isDark() || !/^(#[\da-f]{6}|rgb\(.*)$/i.test(colour)) return invert(colour);
    if (!known.has(colour)) known.set(colour, legible(colour, invert(colour)));
    return known.get(colour) ?? colour;
  });
}
