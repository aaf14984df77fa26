/** A stretch of time on which expected losses are a polynomial in ln(time − origin), known from `size` samples. */
export interface TimePanel {
  readonly start: number;
  readonly end: number;
  readonly origin: number;
  readonly size: number;
}

/** The time that lies at `position`, from 0 to 1, along a panel. */
export function timeAt({ start, end, origin }: Omit<TimePanel, "size">, position: number): number {
  return start + (start - origin) * Math.expm1(position * Math.log1p((end - start) / (start - origin)));
}

export function positionOf({ start, end, origin }: TimePanel, time: number): number {
  return Math.log1p((time - start) / (start - origin)) / Math.log1p((end - start) / (start - origin));
}
