import type { Curves } from "../curves/curve";
import { type FittedSurface, volAtStrike } from "../fitted-surfaces/surface";
import type { Quoting } from "../quoting/option";
import { strikeRate } from "../quoting/strike";
import { neighbours, Nodes, type VolPlace } from "./nodes";
import { byInstrument, forwardOf, type VolInstrument, type VolQuote } from "./quotes";
import { blend, FlatSmile, LinearSmile, type Smile } from "./smile";
import type { Smiles, VolSurface } from "./surface";

interface Node extends VolPlace {
  readonly quotes: readonly VolQuote[];
  smile?: Smile;
  knots?: SmileKnots;
}

/** Hears of each quote that a volatility is read from, with the volatility's derivative in it. */
export type QuoteListener = (quote: VolQuote, slope: number) => void;

/** The surface that passes through every quote. */
export function quotedSurface(
  curves: Curves,
  quoting: Quoting,
  quotes: readonly VolQuote[],
  listener?: QuoteListener,
): VolSurface {
  const smilesOf = (kind: VolInstrument["kind"]): Smiles | undefined => {
    const ofKind = quotes.filter(({ instrument }) => instrument.kind === kind);
    return ofKind.length > 0 ? quotedSmiles(curves, ofKind, listener) : undefined;
  };
  const [swaptions, caplets, caps] = [smilesOf("swaption"), smilesOf("caplet"), smilesOf("cap")];
  return { quoting, swaptions, caplets, caps, readsCurves: needsForwards(quotes) };
}

/** Whether a quoted instrument's forward goes into a smile: to join offsets to strikes, or to place a cap's offsets. */
function needsForwards(quotes: readonly VolQuote[]): boolean {
  const offsets = quotes.filter(({ strike }) => strike.fromForward);
  if (offsets.length === 0 || new Set(quotes.map(({ instrument }) => instrument)).size === quotes.length) return false;
  return offsets.length < quotes.length || offsets.some(({ instrument }) => instrument.kind === "cap");
}

function quotedSmiles(curves: Curves, all: readonly VolQuote[], listener?: QuoteListener): Smiles {
  const list = byInstrument(all).map((quotes): Node => {
    const { expiry, tenor } = quotes[0].instrument;
    return { expiry, tenor, quotes };
  });
  const nodes = new Nodes(list);
  const withSmiles = list.filter(({ quotes }) => quotes.length > 1);
  const shapes = withSmiles.length > 0 ? new Nodes(withSmiles) : undefined;

  const between = (among: Nodes<Node>, place: VolPlace): Smile =>
    blend(among.around(place).map(({ value, weight }) => ({ value: (value.smile ??= smileAt(value)), weight })));

  // Cubes quote the money at more nodes than they quote smiles. A lone quote scales the smile of its neighbours.
  function smileAt(node: Node): Smile {
    if (node.quotes.length > 1) {
      const { knots, quotes, fromForward } = (node.knots ??= knotsOf(curves, node.quotes));
      return new LinearSmile(
        knots,
        quotes.map(({ vol }) => vol),
        fromForward,
      );
    }
    const [{ instrument, strike, vol }] = node.quotes;
    if (!shapes) return new FlatSmile(vol);
    const shape = between(shapes, node);
    const forward = forwardOf(curves, instrument);
    const level = shape.vol(strikeRate(strike, forward), forward);
    return level > 0 ? blend([{ value: shape, weight: vol / level }]) : new FlatSmile(vol);
  }

  function tell(among: Nodes<Node>, place: VolPlace, strike: number, forward: number, scale: number): void {
    for (const { value: node, weight } of among.around(place)) {
      const [first, share] = [node.quotes[0], scale * weight];
      if (node.quotes.length > 1) {
        const { knots, quotes, fromForward } = (node.knots ??= knotsOf(curves, node.quotes));
        for (const knot of neighbours(knots, fromForward ? strike - forward : strike))
          listener!(quotes[knot.value], share * knot.weight);
        continue;
      }
      const shape = shapes && between(shapes, node);
      const own = shape ? forwardOf(curves, first.instrument) : 0;
      const level = shape?.vol(strikeRate(first.strike, own), own) ?? 0;
      const ratio = level > 0 ? shape!.vol(strike, forward) / level : 1;
      listener!(first, share * ratio);
      if (!(level > 0)) continue;
      tell(shapes!, node, strike, forward, (share * first.vol) / level);
      tell(shapes!, node, strikeRate(first.strike, own), own, (-share * ratio * first.vol) / level);
    }
  }

  return (expiry, tenor) => {
    const smile = between(nodes, { expiry, tenor });
    if (!listener) return smile;
    return {
      vol(strike, forward) {
        tell(nodes, { expiry, tenor }, strike, forward, 1);
        return smile.vol(strike, forward);
      },
    };
  };
}

interface SmileKnots {
  readonly knots: readonly number[];
  readonly quotes: readonly VolQuote[];
  readonly fromForward: boolean;
}

/** In offsets if all the quotes are. Otherwise today's forward turns the offsets into strikes. */
function knotsOf(curves: Curves, quotes: readonly VolQuote[]): SmileKnots {
  const offsets = quotes.filter(({ strike }) => strike.fromForward).length;
  const forward = offsets > 0 && offsets < quotes.length ? forwardOf(curves, quotes[0].instrument) : 0;
  const points = quotes.map((quote) => ({ x: strikeRate(quote.strike, forward), quote })).sort((a, b) => a.x - b.x);
  return {
    knots: points.map(({ x }) => x),
    quotes: points.map(({ quote }) => quote),
    fromForward: offsets === quotes.length,
  };
}

class FittedSmile implements Smile {
  constructor(
    private readonly surface: FittedSurface,
    private readonly expiry: number,
    private readonly tenor: number,
  ) {}

  vol(strike: number, forward: number): number {
    const { form, coefficients } = this.surface;
    return volAtStrike(form, coefficients, strike, forward, this.expiry, this.tenor);
  }
}

/** A fitted surface of caps or swaptions, for the pricers. Its smiles move with the forward. */
export function fittedVolSurface(surface: FittedSurface): VolSurface {
  const { kind, quoting } = surface.form;
  const smiles: Smiles = (expiry, tenor) => new FittedSmile(surface, expiry, tenor);
  return kind === "cap" ? { quoting, caps: smiles, capsFromLastForward: true } : { quoting, swaptions: smiles };
}
