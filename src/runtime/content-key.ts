import type { Grid } from "../cells/cell";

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

/** A call, known by its content. The hash only finds candidates: `equals` compares every cell. */
export class ContentKey {
  readonly hash: number;
  /** About how many cells' worth of memory it holds on to. */
  readonly weight: number;

  constructor(
    private readonly name: string,
    private readonly grids: readonly Grid[],
  ) {
    let hash = mixText(0, name);
    let weight = 0;
    for (const grid of grids) {
      hash = mix(hash, grid.length);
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
    }
    // Within 30 bits it is a small integer, which a Map finds fastest.
    this.hash = hash >> 2;
    this.weight = weight;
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
  return (
    a.length === b.length &&
    a[0].length === b[0].length &&
    a.every((row, r) => row.every((cell, c) => cell === b[r][c]))
  );
}
