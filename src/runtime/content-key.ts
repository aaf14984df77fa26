import type { Cell, Grid } from "../cells/cell";
import { BoundedCache } from "../core/cache";

const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let i = 0; i < text.length; i++) mixed = mix(mixed, text.charCodeAt(i));
  return mixed;
}

/** Within 30 bits a hash is a small integer, which a Map finds fastest. */
const shortened = (hash: number): number => hash >> 2;

/** What a row costs besides its cells. */
export const ROW_WEIGHT = 4;

/** Cells, known by their content. The hash only finds candidates: `sameGrid` compares every cell. */
export interface Content {
  readonly grid: Grid;
  readonly hash: number;
  /** About how many cells' worth of memory they take. */
  readonly weight: number;
  /** Set for a table that calls share. No other table ever has the same. */
  readonly serial: number | undefined;
}

/** Tables of this many cells' weight are worth sharing. */
const LEAST_SHARED = 128;
const sharedByHash = new BoundedCache<number, WeakRef<Content>>(16_384);
const sharedByGrid = new WeakMap<Grid, Content>();
let serials = 0;

/** For a table, that of an equal one if any is still in use. So thousands of calls on one cube hold one copy. */
export function sharedContent(grid: Grid): Content {
  const known = grid.length > 1 ? sharedByGrid.get(grid) : undefined;
  if (known) return known;
  const content = measured(grid);
  if (content.serial === undefined) return content;
  const equal = sharedByHash.get(content.hash)?.deref();
  const shared = equal && sameGrid(equal.grid, grid) ? equal : content;
  if (shared === content) sharedByHash.set(content.hash, new WeakRef(content));
  sharedByGrid.set(grid, shared);
  return shared;
}

function measured(grid: Grid): Content {
  let hash = grid.length;
  let weight = 0;
  for (let r = 0; r < grid.length; r++) {
    const row = grid[r];
    weight += row.length + ROW_WEIGHT;
    for (let c = 0; c < row.length; c++) {
      const cell = row[c];
      if (typeof cell === "number") {
        bits[0] = cell;
        hash = mix(mix(hash, halves[0]), halves[1]);
      } else if (typeof cell === "string") {
        hash = mixText(hash, cell);
        weight += cell.length >> 3;
      } else hash = mix(hash, cell === null ? 1 : cell ? 2 : 3);
    }
  }
  return { grid, hash: shortened(hash), weight, serial: weight < LEAST_SHARED ? undefined : ++serials };
}

function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return a === b || (a.length === b.length && a.every((row, r) => sameItems(row, b[r])));
}

/** A call, known by its content. It has a shared table's serial in place of its cells, and so takes little room. */
export class ContentKey {
  readonly hash: number;
  /** About how many cells' worth of memory it holds on to. */
  readonly weight: number;
  /**
   * Each argument's serial, or its size and its cells. Those that are no numbers stand in `words`, and leave a mark here.
   * So the numbers need no boxes, which in a full cache would keep the garbage collector busy.
   */
  private readonly numbers: number[] = [];
  private readonly words: Cell[] = [];

  constructor(
    private readonly name: string,
    contents: readonly Content[],
  ) {
    let [callHash, callWeight] = [mixText(0, name), 0];
    for (const { grid, hash, weight, serial } of contents) {
      callHash = mix(callHash, hash);
      callWeight += serial === undefined ? weight : 1;
      if (serial === undefined) this.addCells(grid);
      else this.numbers.push(-serial);
    }
    this.hash = shortened(callHash);
    this.weight = callWeight;
  }

  equals({ name, numbers, words }: ContentKey): boolean {
    return name === this.name && sameItems(numbers, this.numbers) && sameItems(words, this.words);
  }

  private addCells(grid: Grid): void {
    const { numbers, words } = this;
    numbers.push(grid.length, grid[0].length);
    for (let r = 0; r < grid.length; r++)
      for (let c = 0; c < grid[r].length; c++) {
        const cell = grid[r][c];
        numbers.push(typeof cell === "number" ? cell : Infinity);
        if (typeof cell !== "number") words.push(cell);
      }
  }
}
