/** A number as a message shows it: six digits, and no rounding noise. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function asPercent(value: number): string {
  return `${figure(value * 100)}%`;
}

export function asBasisPoints(value: number): string {
  return `${figure(value * 1e4)}bp`;
}

/** A count with thousands marked, in any locale: 100,000. */
export function count(value: number): string {
  // `toLocaleString` would load the locale data, which takes longer than all the rest of a start.
  const [whole, ...decimals] = String(Number(value.toFixed(3))).split(".");
  return [whole.replace(/\B(?=(\d{3})+$)/g, ","), ...decimals].join(".");
}

/** "1 date" or "1,200 dates". */
export function plural(size: number, one: string, many = `${one}s`): string {
  return `${count(size)} ${size === 1 ? one : many}`;
}

/** For a result's notes: "3 dates left out", or nothing if there are none. */
export function counted(size: number, noun: string, rest: string): string[] {
  return size === 0 ? [] : [`${plural(size, noun)} ${rest}`];
}
