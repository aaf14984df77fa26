import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { noteMethod } from "../audit";

const TWO_TO_MINUS_31 = 2 ** -31;
const TWO_TO_MINUS_52 = 2 ** -52;

// Marsaglia and Tsang's ziggurat: layers of equal area under exp(−x²/2), the lowest with the tail past TAIL.
const LAYERS = 256;
const TAIL = 3.654152885361009;
const LAYER_AREA = 0.004928673233974658;
const edges = new Float64Array(LAYERS + 1);
edges[0] = LAYER_AREA / bell(TAIL);
edges[1] = TAIL;
for (let i = 1; i < LAYERS - 1; i++) edges[i + 1] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i] + bell(edges[i])));
const heights = edges.map(bell);

function bell(x: number): number {
  return Math.exp(-0.5 * x * x);
}

/** One-to-one on 32 bits, and each bit that goes in flips about half of those that come out. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** The random numbers of one shard of a simulation. Other seeds and other streams are independent of it. */
export class RandomStream {
  private readonly source: { next(): number };

  /** Both are whole numbers below 2³². */
  constructor(seed: number, stream = 0) {
    noteMethod("simulation");
    // A Feistel network, so that no two pairs share a state.
    const words = [seed | 0, stream | 0];
    for (let i = 0; i < 6; i++) words.push(words[i] ^ scramble(words[i + 1] + Math.imul(i + 1, 0x9e3779b9)));
    this.source = xoroshiro128plusFromState(words.slice(4));
  }

  /** Strictly between 0 and 1, to 52 bits. */
  uniform(): number {
    return ((this.source.next() >>> 6) * 2 ** 26 + (this.source.next() >>> 6) + 0.5) * TWO_TO_MINUS_52;
  }

  /** With mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  normal(): number {
    for (;;) {
      const layer = this.source.next() >>> 24;
      const x = (this.source.next() + 0.5) * TWO_TO_MINUS_31 * edges[layer];
      if (Math.abs(x) < edges[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.tail();
      if (heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]) < bell(x)) return x;
    }
  }

  fillNormals(target: Float64Array): void {
    for (let i = 0; i < target.length; i++) target[i] = this.normal();
  }

  private tail(): number {
    for (;;) {
      const excess = this.exponential() / TAIL;
      if (2 * this.exponential() > excess * excess) return TAIL + excess;
    }
  }
}
