/** The items that have every word of `query` in one of their texts. A match in an earlier text ranks higher. */
export function search<T>(items: readonly T[], query: string, textsOf: (item: T) => readonly string[]): T[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return items
    .map((item) => {
      const texts = textsOf(item).map((text) => text.toLowerCase());
      return { item, ranks: words.map((word) => texts.findIndex((text) => text.includes(word))) };
    })
    .filter(({ ranks }) => !ranks.includes(-1))
    .map(({ item, ranks }) => ({ item, rank: ranks.reduce((sum, rank) => sum + rank, 0) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
