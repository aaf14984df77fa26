const EMPTY = -1;
const FIRST_BITS = 4;

/**
 * Distinct times, each with a place. A large book looks up millions, and a `Map` is slow on fractions, so this is a hash
 * table with linear probing.
 */
export class TimePlaces {
  /** In the order in which they came. */
  readonly times: number[] = [];
  readonly places: number[] = [];
  private bits = FIRST_BITS;
  /** Each has a position in `times`, and at least half are empty. */
  private slots = new Int32Array(1 << FIRST_BITS).fill(EMPTY);

  /** The place that `time` has, or else `next`, which it has from now on. */
  placeOf(time: number, next: number): number {
    const slot = this.slotOf(time);
    if (this.slots[slot] !== EMPTY) return this.places[this.slots[slot]];
    this.slots[slot] = this.times.push(time) - 1;
    this.places.push(next);
    if (2 * this.times.length > this.slots.length) this.grow();
    return next;
  }

  private slotOf(time: number): number {
    const { slots, times } = this;
    let slot = Math.imul((time * 2 ** 20) | 0, 0x9e3779b1) >>> (32 - this.bits);
    while (slots[slot] !== EMPTY && times[slots[slot]] !== time) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    this.bits += 2;
    this.slots = new Int32Array(1 << this.bits).fill(EMPTY);
    this.times.forEach((time, i) => (this.slots[this.slotOf(time)] = i));
  }
}
