// What a calculation tells of itself under output=audit. Outside an audit these calls do nothing.

export type AuditValue = number | string | boolean;

export interface Auditor {
  note(status: "default" | "resolved" | "method", item: string, value: AuditValue): void;
  /** Set by a method whose result depends on a grid. */
  hasGrid: boolean;
  /** 2 in the run that shows what a finer grid changes, and otherwise 1. */
  readonly fineness: number;
}

let auditor: Auditor | undefined;

/** Calls share a thread, so whoever drives one sets this before each of its steps, and clears it after. */
export function setAuditor(next: Auditor | undefined): void {
  auditor = next;
}

export function isAudited(): boolean {
  return auditor !== undefined;
}

/** A value that stands in for one that the user left out. */
export function defaulted<T extends AuditValue>(item: string, value: T): T {
  auditor?.note("default", item, value);
  return value;
}

/** A date, a rate or a volatility that was worked out from the inputs. */
export function resolved<T extends AuditValue>(item: string, value: T): T {
  auditor?.note("resolved", item, value);
  return value;
}

export function noteMethod(name: string, kind?: "on a grid"): void {
  if (!auditor) return;
  auditor.note("method", "Method", name);
  if (kind) auditor.hasGrid = true;
}

/** What every grid divides its spacing by. */
export function fineness(): number {
  return auditor?.fineness ?? 1;
}
