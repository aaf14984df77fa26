import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import type { AssetForward } from "../../../core/market/assets/asset";
import { type Cell, quoted } from "../../../cells/cell";
import { parseAmount, plainText } from "../../../cells/number-text";
import { quantity } from "../../../cells/quantities";
import { type Reader, unreadable } from "../../../cells/reader";

const LEVEL = { noun: "a price", example: "3500 or 1.18", max: 1e15 };
/** A spot or a forward. */
export const priceLevel = quantity({ ...LEVEL, min: 1e-15, zero: "blank" });
const strikeLevel = quantity({ ...LEVEL, noun: "a strike", min: 0 });

/** A strike of an equity or FX option, as the user names it. `text` reads back as it. */
export type StrikeName = { readonly text: number | string } & (
  | { readonly kind: "level" | "ofSpot" | "ofForward" | "fromForward"; readonly size: number }
  | { readonly kind: "atm" }
  /** Without a side, it is the option's own. */
  | { readonly kind: "delta"; readonly size: number; readonly side?: 1 | -1 }
);

const AT_THE_MONEY = /^atm(f?) ?(?:([+-]) ?(.+))?$/;
const DELTA = /^(c|p|call|put)?[ ._-]?(?<!^[._-])(\d{1,2}(?:\.\d+)?)[ -]?(d|δ|delta)?[ ._-]*(c|p|call|put)?$/;

/** Reads 25C, P10, 25D.P, 25 delta put or 25D. */
export function parseDelta(cell: Cell): (StrikeName & { kind: "delta" }) | undefined {
  const parts = typeof cell === "string" ? DELTA.exec(plainText(cell)) : null;
  if (!parts) return undefined;
  const [, before, size, mark, after] = parts;
  const word = before ?? after;
  if ((before && after) || !(word ?? mark) || Number(size) === 0) return undefined;
  return {
    text: cell as string,
    kind: "delta",
    size: Number(size) / 100,
    side: word ? (word[0] === "c" ? 1 : -1) : undefined,
  };
}

function strikeReader(takesDeltas: boolean): Reader<StrikeName> {
  const accepts = `a price, a share of spot as text ('105%), ATM or ATM+5%${takesDeltas ? ", or a delta such as 25C or 10P" : ""}`;
  return {
    accepts,
    ambiguousBelow: 5,
    read(cell, unit) {
      if (typeof cell !== "number" && typeof cell !== "string") throw unreadable(cell, accepts);
      const delta = takesDeltas ? parseDelta(cell) : undefined;
      if (delta) return delta;
      const relative = typeof cell === "string" ? AT_THE_MONEY.exec(plainText(cell)) : null;
      const written = relative ? (relative[3] ?? "0") : cell;
      const amount = typeof written === "string" ? parseAmount(written) : { value: written, unit: undefined };
      if (!amount) throw unreadable(cell, accepts);
      if (!relative)
        return {
          text: cell,
          kind: (amount.unit ?? unit ?? "decimal") === "decimal" ? "level" : "ofSpot",
          size: strikeLevel.read(cell, unit),
        };
      if (!relative[1] && !relative[2]) return { text: cell, kind: "atm" };
      const size = relative[2] === "-" ? -amount.value : amount.value;
      return amount.unit
        ? { text: cell, kind: "ofForward", size: 1 + size }
        : { text: cell, kind: "fromForward", size };
    },
  };
}

export const ASSET_STRIKES = { equity: strikeReader(false), fx: strikeReader(true) };

/** A bare strike this far under the spot, and no larger than `LARGEST_SHARE`, is a cell formatted as a percentage. */
const [LEAST_OF_SPOT, LARGEST_SHARE] = [1 / 20, 3];

/** The level of a strike that needs no volatility. ATM is the forward here. */
export function levelOf(
  name: Exclude<StrikeName, { kind: "delta" }>,
  { spot, forward }: Pick<AssetForward, "spot" | "forward">,
): number {
  if (name.kind === "atm") return forward;
  const { kind, size } = name;
  if (kind === "level" && size > 0 && size <= LARGEST_SHARE && size < LEAST_OF_SPOT * spot)
    throw new BadInput(
      `${figure(size)} looks like a share of the spot price, ${figure(spot)}. Type '${figure(100 * size)}% as text for that, ` +
        `or '${figure((100 * size) / spot)}% if the strike is so low.`,
    );
  const level = { level: size, ofSpot: size * spot, ofForward: size * forward, fromForward: forward + size }[kind];
  if (level < 0)
    throw new BadInput(`${quoted(name.text)} is below 0, as the forward is ${figure(forward)}. Enter a higher strike.`);
  return level;
}
