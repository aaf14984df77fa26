/** What a piece of text stands for. */
export interface EnteredValue {
  readonly value: string | number | boolean;
  /** The number format that shows it as it was written. */
  readonly format?: string;
}

/** Text that is a number or a date, in a way that may depend on a convention: a decimal mark, or an order of day and month. */
export interface TextReading<Convention> {
  /** The convention that it can only have been written in. */
  readonly proves?: Convention;
  /** Whether each convention gives another value. */
  readonly isAmbiguous: boolean;
  /** Undefined leaves it as text. */
  read(convention: Convention | undefined): EnteredValue | undefined;
}
