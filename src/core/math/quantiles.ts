/** From this many values on, counting them into buckets is quicker than selecting among them all. */
const LARGE = 8192;
const BUCKETS = 2048;
// Used within one call only.
let bucketRoom = new Uint16Array(0);

/** Sample quantiles at rising `levels`, interpolated as PERCENTILE.INC does. It may reorder the values. */
export function sampleQuantiles(values: Float64Array, levels: readonly number[]): number[] {
  const last = values.length - 1;
  const ranks = levels.map((level) => Math.floor(level * last));
  const { kept, places } = (values.length >= LARGE && nearRanks(values, ranks)) || { kept: values, places: ranks };
  let sortedTo = 0;
  return places.map((place, k) => {
    select(kept, place, sortedTo);
    sortedTo = place;
    let next = kept[Math.min(place + 1, kept.length - 1)];
    for (let i = place + 2; i < kept.length; i++) if (kept[i] < next) next = kept[i];
    return kept[place] + (levels[k] * last - ranks[k]) * (next - kept[place]);
  });
}

/** The values in the buckets that hold each rank and the next, and the ranks among those. */
function nearRanks(
  values: Float64Array,
  ranks: readonly number[],
): { kept: Float64Array; places: number[] } | undefined {
  const size = values.length;
  // A few values set the buckets' range. Those outside it go to the two at the ends.
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < size; i += 32) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  const scale = (BUCKETS - 2) / (high - low);
  if (!(scale > 0 && scale < Infinity)) return undefined;
  if (bucketRoom.length < size) bucketRoom = new Uint16Array(size);
  const buckets = bucketRoom;
  const counts = new Int32Array(BUCKETS);
  for (let i = 0; i < size; i++) {
    const position = (values[i] - low) * scale + 1;
    counts[(buckets[i] = position >= BUCKETS - 1 ? BUCKETS - 1 : position > 0 ? position | 0 : 0)]++;
  }

  const isKept = new Uint8Array(BUCKETS);
  const places: number[] = [];
  let keptSoFar = 0;
  for (let bucket = 0, before = 0; bucket < BUCKETS; before += counts[bucket++]) {
    if (ranks[places.length - 1] === before - 1) isKept[bucket] = 1;
    while (ranks[places.length] < before + counts[bucket]) {
      places.push(keptSoFar + ranks[places.length] - before);
      isKept[bucket] = 1;
    }
    if (isKept[bucket]) keptSoFar += counts[bucket];
  }
  const kept = new Float64Array(keptSoFar);
  for (let i = 0, next = 0; i < size; i++) if (isKept[buckets[i]]) kept[next++] = values[i];
  return { kept, places };
}

/** Hoare's selection among the values from `low` on: puts the one of this rank in its place, with none larger before it. */
function select(values: Float64Array, rank: number, low: number): void {
  for (let high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (pivot < values[right]) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
