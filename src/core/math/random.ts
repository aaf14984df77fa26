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

/**
 * Steps Blackman and Vigna's xoroshiro128+, and gives the low 32 bits of its output.
 * @param state Two words of 64 bits, each with its high half first.
 */
function nextWord(state: Int32Array): number {
  const high = state[0];
  const low = state[1];
  const upper = state[2] ^ high;
  const lower = state[3] ^ low;
  const word = (state[3] + low) | 0;
  state[0] = (high << 24) ^ (low >>> 8) ^ upper ^ (upper << 16) ^ (lower >>> 16);
  state[1] = (low << 24) ^ (high >>> 8) ^ lower ^ (lower << 16);
  state[2] = (lower << 5) ^ (upper >>> 27);
  state[3] = (upper << 5) ^ (lower >>> 27);
  return word;
}

/** The random numbers of one shard of a simulation. Other seeds and other streams are independent of it. */
export class RandomStream {
  /** Not in fields, where a browser boxes any number of more than 31 bits. */
  private readonly state: Int32Array;

  /** Both are whole numbers below 2³². */
  constructor(seed: number, stream = 0) {
    noteMethod("simulation");
    // A Feistel network, so that no two pairs share a state.
    const words = [seed | 0, stream | 0];
    for (let i = 0; i < 6; i++) words.push(words[i] ^ scramble(words[i + 1] + Math.imul(i + 1, 0x9e3779b9)));
    this.state = new Int32Array(words.slice(4));
  }

  /** Strictly between 0 and 1, to 52 bits. */
  uniform(): number {
    return ((nextWord(this.state) >>> 6) * 2 ** 26 + (nextWord(this.state) >>> 6) + 0.5) * TWO_TO_MINUS_52;
  }

  /** With mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  normal(): number {
    const layer = nextWord(this.state) >>> 24;
    const x = (nextWord(this.state) + 0.5) * TWO_TO_MINUS_31 * edges[layer];
    return Math.abs(x) < edges[layer + 1] ? x : this.pastEdge(layer, x);
  }

  /** What `normal` would give in turn, but sooner: `nextWord` is written out, so the state stays in registers. */
  fillNormals(target: Float64Array): void {
    const { state } = this;
    const size = target.length;
    for (let i = 0; i < size; i++) {
      let high = state[0];
      let low = state[1];
      let secondHigh = state[2];
      let secondLow = state[3];
      let layer = 0;
      let x = 0;
      for (; i < size; i++) {
        layer = (low + secondLow) >>> 24;
        let word = 0;
        for (let step = 0; step < 2; step++) {
          word = (low + secondLow) | 0;
          const upper = secondHigh ^ high;
          const lower = secondLow ^ low;
          const nextHigh = (high << 24) ^ (low >>> 8) ^ upper ^ (upper << 16) ^ (lower >>> 16);
          low = (low << 24) ^ (high >>> 8) ^ lower ^ (lower << 16);
          high = nextHigh;
          secondHigh = (lower << 5) ^ (upper >>> 27);
          secondLow = (upper << 5) ^ (lower >>> 27);
        }
        x = (word + 0.5) * TWO_TO_MINUS_31 * edges[layer];
        if (Math.abs(x) >= edges[layer + 1]) break;
        target[i] = x;
      }
      state[0] = high;
      state[1] = low;
      state[2] = secondHigh;
      state[3] = secondLow;
      if (i < size) target[i] = this.pastEdge(layer, x);
    }
  }

  /** For the one draw in 70 that falls where its layer may stick out of the bell. */
  private pastEdge(layer: number, x: number): number {
    if (layer === 0) return Math.sign(x) * this.tail();
    return heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]) < bell(x) ? x : this.normal();
  }

  private tail(): number {
    for (;;) {
      const excess = this.exponential() / TAIL;
      if (2 * this.exponential() > excess * excess) return TAIL + excess;
    }
  }
}
