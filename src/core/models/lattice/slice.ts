/** An ellipse in units of nodes, where u counts columns and v rows: its centre, and the covariance of which it is one deviation. */
export interface Ellipse {
  readonly u: number;
  readonly v: number;
  readonly uu: number;
  readonly uv: number;
  readonly vv: number;
}

export const ORIGIN_ONLY: Ellipse = { u: 0, v: 0, uu: 0, uv: 0, vv: 0 };

/** The nodes of one date: the whole-numbered points of an ellipse, row after row. With one factor there is one row. */
export class Slice {
  readonly firstRow: number;
  readonly rows: number;
  /** Of each row. */
  readonly firstColumns: Int32Array;
  /** The index of each row's first node, and then the size. */
  readonly starts: Int32Array;
  readonly size: number;

  constructor({ u, v, uu, uv, vv }: Ellipse) {
    [this.firstRow, this.rows] = wholeNumbersAround(v, Math.sqrt(vv));
    this.firstColumns = new Int32Array(this.rows);
    this.starts = new Int32Array(this.rows + 1);
    const slope = vv > 0 ? uv / vv : 0;
    for (let row = 0; row < this.rows; row++) {
      const height = this.firstRow + row - v;
      const room = vv > 0 ? Math.max(1 - (height * height) / vv, 0) : 1;
      const [first, count] = wholeNumbersAround(u + slope * height, Math.sqrt(room * Math.max(uu - slope * uv, 0)));
      this.firstColumns[row] = first;
      this.starts[row + 1] = this.starts[row] + count;
    }
    this.size = this.starts[this.rows];
  }

  /** The index of a node. One outside the slice gives way to the end of the nearest row. */
  nearest(column: number, row: number): number {
    const { starts } = this;
    const place = Math.min(Math.max(row - this.firstRow, 0), this.rows - 1);
    const start = starts[place];
    return Math.min(Math.max(start + column - this.firstColumns[place], start), starts[place + 1] - 1);
  }

  /** The index of a node, or −1 if it is outside. */
  indexOf(column: number, row: number): number {
    const place = row - this.firstRow;
    if (place < 0 || place >= this.rows) return -1;
    const index = this.starts[place] + column - this.firstColumns[place];
    return index >= this.starts[place] && index < this.starts[place + 1] ? index : -1;
  }

  /** The index of a node that has a neighbour on each side in its row, or −1. */
  inner(column: number, row: number): number {
    const place = row - this.firstRow;
    if (place < 0 || place >= this.rows) return -1;
    const index = this.starts[place] + column - this.firstColumns[place];
    return index > this.starts[place] && index + 1 < this.starts[place + 1] ? index : -1;
  }

  forEach(visit: (node: number, column: number, row: number) => void): void {
    for (let place = 0, node = 0; place < this.rows; place++)
      for (let column = this.firstColumns[place]; node < this.starts[place + 1]; node++, column++)
        visit(node, column, this.firstRow + place);
  }
}

/** The first and the count of those within `reach` of `centre`, or else the nearest one. */
function wholeNumbersAround(centre: number, reach: number): [first: number, count: number] {
  const first = Math.ceil(centre - reach);
  const count = Math.floor(centre + reach) - first + 1;
  return count > 0 ? [first, count] : [Math.round(centre), 1];
}
