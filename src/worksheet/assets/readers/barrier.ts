import { quoted } from "../../../cells/cell";
import { choice, optionalField, type Reader, unreadable, type ValuesOf } from "../../../cells/reader";
import { resolved } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { type Barrier, barrierAt, type Knock, KNOCKS, touches } from "../../../core/market/assets/barrier";
import type { BarrierLevel } from "../../../core/products/features";
import { ASSET_STRIKES, levelOf } from "./levels";

export const barrierLevel: Reader<BarrierLevel> = {
  accepts: "a price, or a share of spot as text ('120%)",
  ambiguousBelow: ASSET_STRIKES.equity.ambiguousBelow,
  read(cell, unit) {
    if (typeof cell === "string" && !/^[^a-z]*\d/i.test(cell)) throw unreadable(cell, barrierLevel.accepts);
    if (parseFloat(String(cell)) <= 0)
      throw new BadInput(`${quoted(cell)} is not above 0. Enter ${barrierLevel.accepts}.`);
    const name = ASSET_STRIKES.equity.read(cell, unit);
    if (name.kind !== "level" && name.kind !== "ofSpot") throw unreadable(cell, barrierLevel.accepts);
    return { ...name, levelAt: (spot) => levelOf(name, { spot, forward: spot }) };
  },
};

export const knock: Reader<Knock> = choice(KNOCKS, {
  "up-in": ["up-and-in", "UI"],
  "up-out": ["up-and-out", "UO"],
  "down-in": ["down-and-in", "DI"],
  "down-out": ["down-and-out", "DO"],
});

export const barrierFields = {
  barrier: optionalField(
    barrierLevel,
    "A level of the spot, watched continuously until the expiry. There is no rebate. A spot at it or past it has knocked.",
  ),
  knock: optionalField(
    knock,
    "Whether the spot rises or falls to the barrier, and whether that starts or ends the option.",
  ),
};

export function barrierOf(options: ValuesOf<typeof barrierFields>, spot: number): Barrier | undefined {
  const { barrier: named, knock: given } = options;
  if (!named && !given) return undefined;
  if (!named) throw new BadInput("needs a barrier. Add one, such as barrier=120%.", "options", "knock");
  if (!given) throw new BadInput(`needs a knock. Add knock=${knock.accepts}.`, "options", "barrier");
  const level = at("options", () => at("barrier", () => named.levelAt(spot)));
  const barrier = barrierAt(level, given);
  resolved("Barrier", touches(spot, barrier) ? `knocked: the spot is at or past ${level}` : level);
  return barrier;
}
