import type { Curves } from "../curves/curve";
import { type FittedSurface, volAtStrike } from "../fitted-surfaces/surface";
import type { Quoting } from "../quoting/option";
import { strikeRate } from "../quoting/strike";
import { Nodes, type VolPlace } from "./nodes";
import { byInstrument, forwardOf, type VolInstrument, type VolQuote } from "./quotes";
import { blend, FlatSmile, LinearSmile, type Smile } from "./smile";
import type { Smiles, VolSurface } from "./surface";

interface Node extends VolPlace {
  readonly quotes: readonly VolQuote[];
  smile?: Smile;
}

/** The surface that passes through every quote. */
export function quotedSurface(curves: Curves, quoting: Quoting, quotes: readonly VolQuote[]): VolSurface {
  const smilesOf = (kind: VolInstrument["kind"]): Smiles | undefined => {
    const ofKind = quotes.filter(({ instrument }) => instrument.kind === kind);
    return ofKind.length > 0 ? quotedSmiles(curves, ofKind) : undefined;
  };
  return { quoting, swaptions: smilesOf("swaption"), caplets: smilesOf("caplet"), caps: smilesOf("cap") };
}

function quotedSmiles(curves: Curves, all: readonly VolQuote[]): Smiles {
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
    if (node.quotes.length > 1) return smileThrough(curves, node.quotes);
    const [{ instrument, strike, vol }] = node.quotes;
    if (!shapes) return new FlatSmile(vol);
    const shape = between(shapes, node);
    const forward = forwardOf(curves, instrument);
    const level = shape.vol(strikeRate(strike, forward), forward);
    return level > 0 ? blend([{ value: shape, weight: vol / level }]) : new FlatSmile(vol);
  }

  return (expiry, tenor) => between(nodes, { expiry, tenor });
}

/** In offsets if all the quotes are. Otherwise today's forward turns the offsets into strikes. */
function smileThrough(curves: Curves, quotes: readonly VolQuote[]): Smile {
  const offsets = quotes.filter(({ strike }) => strike.fromForward).length;
  const forward = offsets > 0 && offsets < quotes.length ? forwardOf(curves, quotes[0].instrument) : 0;
  const points = quotes.map(({ strike, vol }) => ({ x: strikeRate(strike, forward), vol })).sort((a, b) => a.x - b.x);
  return new LinearSmile(
    points.map(({ x }) => x),
    points.map(({ vol }) => vol),
    offsets === quotes.length,
  );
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
