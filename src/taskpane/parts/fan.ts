import type { Spill } from "../../cells/cell";

export interface FanPoint {
  readonly x: number;
  readonly mean: number;
  /** One for each level. */
  readonly quantiles: readonly number[];
}

/** A distribution at each of several times. */
export interface Fan {
  /** Rising: "5%". */
  readonly levels: readonly string[];
  readonly points: readonly FanPoint[];
}

/** @param table A header with `along`, Mean and a column for each quantile, and its rows. */
export function fanOf([header, ...rows]: Spill, along: string): Fan {
  const columns = header.flatMap((label, c) => (String(label).endsWith("%") ? [c] : []));
  const [x, mean] = [header.indexOf(along), header.indexOf("Mean")];
  return {
    levels: columns.map((c) => String(header[c])),
    points: rows.map((row) => ({
      x: Number(row[x]),
      mean: Number(row[mean]),
      quantiles: columns.map((c) => Number(row[c])),
    })),
  };
}

/** The least and the greatest value that the fans draw. */
export function extentOf(fans: readonly Fan[]): [number, number] {
  const values = fans.flatMap(({ points }) => points.flatMap(({ mean, quantiles }) => [mean, ...quantiles]));
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}
