/** Sizes, each with a few places. A large book has millions, so they are held in typed arrays, which grow. */
export class TermList {
  length = 0;
  /** `width` for each term. */
  places: Int32Array;
  sizes = new Float64Array(4);

  constructor(private readonly width: number) {
    this.places = new Int32Array(width * this.sizes.length);
  }

  /** Adds a term, whose places are those of `source` from `first` on. */
  add(size: number, source: readonly number[], first: number): void {
    const { width, length } = this;
    if (length === this.sizes.length) this.grow();
    for (let i = 0; i < width; i++) this.places[width * length + i] = source[first + i];
    this.sizes[this.length++] = size;
  }

  private grow(): void {
    const { places, sizes } = this;
    (this.places = new Int32Array(2 * places.length)).set(places);
    (this.sizes = new Float64Array(2 * sizes.length)).set(sizes);
  }
}
