import type { Grid } from "../cells/cell";
import { BoundedCache } from "../core/cache";

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let i = 0; i < text.length; i++) mixed = mix(mixed, text.charCodeAt(i));
  return mixed;
}

/** Tables of this many cells' weight are worth sharing. */
const LEAST_SHARED = 64;
const recentTables = new BoundedCache<number, WeakRef<Grid>>(1024);

/** An equal table that is still in use, or else `grid`. So thousands of waiting calls on one curve hold one copy. */
function shared(grid: Grid, hash: number): Grid {
  const known = recentTables.get(hash)?.deref();
  if (known && sameGrid(known, grid)) return known;

  recentTables.set(hash, new WeakRef(grid));
  return grid;
}

/** A call, known by its content. The hash only finds candidates: `equals` compares every cell. */
export class ContentKey {
  readonly hash: number;
  /** At most about how many cells' worth of memory it holds on to. */
  readonly weight: number;
  /** The arguments, which other calls may hold too. */
  readonly grids: readonly Grid[];

  constructor(
    private readonly name: string,
    grids: readonly Grid[],
  ) {
    let callHash = mixText(0, name);
    let callWeight = 0;
    this.grids = grids.map((grid) => {
      let hash = grid.length;
      let weight = 0;
      for (const row of grid) {
        weight += row.length + ROW_WEIGHT;
        for (const cell of row)
          if (typeof cell === "number") {
            bits[0] = cell;
            hash = mix(mix(hash, words[0]), words[1]);
          } else if (typeof cell === "string") {
            hash = mixText(hash, cell);
            weight += cell.length >> 3;
          } else hash = mix(hash, cell === null ? 1 : cell ? 2 : 3);
      }
      callHash = mix(callHash, hash);
      callWeight += weight;
      return weight < LEAST_SHARED ? grid : shared(grid, hash >> 2);
    });
    // Within 30 bits it is a small integer, which a Map finds fastest.
    this.hash = callHash >> 2;
    this.weight = callWeight;
  }

  equals({ name, grids }: ContentKey): boolean {
    return (
      name === this.name &&
      grids.length === this.grids.length &&
      grids.every((grid, i) => sameGrid(grid, this.grids[i]))
    );
  }
}

/** What a row costs besides its cells. */
export const ROW_WEIGHT = 4;

function sameGrid(a: Grid, b: Grid): boolean {
  if (a === b) return true;
  return (
    a.length === b.length &&
    a[0].length === b[0].length &&
    a.every((row, r) => row.every((cell, c) => cell === b[r][c]))
  );
}
