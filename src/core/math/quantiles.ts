/** Sample quantiles at rising `levels`, interpolated as PERCENTILE.INC does. It reorders the values. */
export function sampleQuantiles(values: Float64Array, levels: readonly number[]): number[] {
  const last = values.length - 1;
  let settled = 0;
  return levels.map((level) => {
    const rank = Math.floor(level * last);
    select(values, rank, settled);
    settled = rank;
    let next = values[Math.min(rank + 1, last)];
    for (let i = rank + 2; i <= last; i++) if (values[i] < next) next = values[i];
    return values[rank] + (level * last - rank) * (next - values[rank]);
  });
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
