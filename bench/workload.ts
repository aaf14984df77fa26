export type Argument = number | string | (number | string)[][];
export type Result = readonly (readonly (number | string | boolean)[])[];

/** One job, as our worksheet function and QuantLib each do it. */
export interface Workload {
  /** For `npm run bench -- name`. */
  readonly name: string;
  readonly title: string;
  /** How many times faster than QuantLib we mean to be, if we have said. */
  readonly goal?: number;
  /** The most that a call should take, if we have said. */
  readonly goalMilliseconds?: number;
  readonly functionName: string;
  /** The formula's arguments, with every rate moved by `shift` so that no cache helps. Only numbers move. */
  arguments(shift: number): Argument[];
  /** The figures to check, from what the formula spills. */
  figures(result: Result): number[];
  /** Those figures with no shift, by a separate and accurate method. */
  reference(): number[];
  /** What the figures are. Errors are shown in basis points of this. */
  readonly figuresAre: string;
  /** For a job that QuantLib cannot do: another of ours to time it against instead. */
  readonly baseline?: Workload;
  readonly quantlib?: Peer;
}

export interface Peer {
  /** The name of a C++ file in bench/quantlib, which prints a `Measurement`. */
  readonly program: string;
  readonly method: string;
  /** The numbers and lists that it reads, after the valuation date. */
  readonly input: readonly (number | readonly number[])[];
}

export interface Measurement {
  readonly seconds: number;
  readonly figures: readonly number[];
  readonly peakKilobytes: number;
}
