// The options output=audit and strict=true, which every function with options takes.

import type { Auditor, AuditValue } from "../core/audit";
import { BadInput } from "../core/errors";
import { CallRecord, type LabelObserver, type LabelUse } from "./call-record";
import { type Cell, type Grid, quoted, type Results, type Spill } from "./cell";
import { choice, field, type Field, type Fields, flag, optionalField, type Reader } from "./reader";

const AUDIT = "audit";
const AUDIT_HELP = "`audit` lists what was read, ignored, taken by default and resolved.";
/** A book or a range resolves one item many times. */
const MOST_OF_AN_ITEM = 12;

const strictField = field(flag, false, "Refuses any column or setting that is not read, notes too.");

export function withAuditFields(fields: Fields): Fields {
  const own = fields.output as Field<unknown> | undefined;
  const audit = choice([AUDIT]);
  if (!own) return { ...fields, output: optionalField(audit, AUDIT_HELP), strict: strictField };
  const { accepts, choices = [] } = own.reader;
  const reader: Reader<unknown> = {
    accepts: `${accepts.replace(" or ", ", ")} or ${AUDIT}`,
    choices: [...choices, AUDIT],
    recognises: (word) => audit.recognises!(word) || own.reader.recognises?.(word) === true,
    read: (cell) => (typeof cell === "string" && audit.recognises!(cell) ? AUDIT : own.reader.read(cell)),
  };
  return { ...fields, output: { ...own, reader, help: `${own.help} ${AUDIT_HELP}` }, strict: strictField };
}

export type OptionValues = Readonly<Record<string, unknown>>;

export function asksForInspection({ output, strict }: OptionValues): boolean {
  return output === AUDIT || strict === true;
}

interface LabelRow {
  readonly argument: string;
  readonly label: string;
  use: LabelUse;
  readonly value: Cell;
}

/** Hears what becomes of each label in one call, and under output=audit all else that the call says of itself. */
export class Inspection implements LabelObserver {
  readonly record: CallRecord = new CallRecord(this);
  readonly auditor: Auditor | undefined;
  private readonly labels = new Map<string, LabelRow>();
  private readonly notes = new Map<string, Spill>();

  constructor(
    private readonly options: OptionValues,
    private readonly tables: ReadonlyMap<string, Grid>,
    fineness: number,
  ) {
    if (options.output === AUDIT) this.auditor = { note: (...row) => this.note(...row), hasGrid: false, fineness };
  }

  label(given: string | undefined, label: string, use: LabelUse, value: Cell): void {
    const holds = ([, grid]: [string, Grid]): boolean => grid.some((row) => row.includes(label));
    const argument = given ?? [...this.tables].findLast(holds)?.[0] ?? [...this.tables.keys()].at(-1) ?? "";
    const earlier = this.labels.get(`${argument}\n${label}`);
    // A range may be read in two passes, each of which leaves the other's labels alone.
    if (earlier && use === "read") earlier.use = use;
    if (!earlier) this.labels.set(`${argument}\n${label}`, { argument, label, use, value });
  }

  /** An argument's value. One that is read only later, on a market, then says whose labels those are. */
  watched(name: string, value: unknown): unknown {
    if (typeof value !== "function") return value;
    return (...args: unknown[]): unknown => {
      const before = this.record.argument;
      this.record.argument = name;
      try {
        return (value as (...args: unknown[]) => unknown)(...args);
      } finally {
        this.record.argument = before;
      }
    };
  }

  /** The options for the calculation. An audit is of the default output, and notes each default that is asked for. */
  optionsFor(fields: Fields, given: ReadonlySet<string>): OptionValues {
    if (!this.auditor) return this.options;
    const shown = (name: string): AuditValue => {
      const value = this.options[name];
      return typeof value === "object" ? "" : (value as AuditValue);
    };
    for (const name of given) if (name !== "output") this.label("options", name, "read", shown(name));
    return new Proxy<OptionValues>(
      { ...this.options, output: fields.output.absent },
      {
        get: (values, name: string) => {
          const { fallback = null, absent } = (fields[name] as Field<unknown> | undefined) ?? {};
          if (fallback !== null && absent !== undefined && !given.has(name) && name !== "strict")
            this.add(["options", name, "default", fallback]);
          return values[name];
        },
      },
    );
  }

  refuseUnread(): void {
    const unread = this.options.strict === true && [...this.labels.values()].find(({ use }) => use === "ignored");
    if (unread)
      throw new BadInput(
        `${quoted(unread.label)} is not read, and strict=true allows no such thing. Remove it, or leave strict out.`,
        unread.argument,
      );
  }

  /** @param change What a finer grid does to the result, if there is one. */
  table(change?: number | string): Spill {
    if (!this.notes.has(" Method method")) this.add(["", "Method", "method", "formula, with no grid or simulation"]);
    if (change !== undefined) this.add(["", "Change on a grid twice as fine", "method", change]);
    const labels = [...this.labels.values()].map(({ argument, label, use, value }) => [
      argument,
      label,
      use === "read" ? use : "ignored",
      value ?? "",
    ]);
    const notes = [...this.notes.values()].flat();
    const inOrder = ["default", "resolved", "method"].flatMap((status) => notes.filter((row) => row[2] === status));
    return [["Argument", "Item", "Status", "Value"], ...labels, ...inOrder];
  }

  private note(status: string, item: string, value: AuditValue): void {
    const { argument = "" } = this.record;
    // The schedules behind a table's quotes are not the trade's.
    if (status !== "resolved" || argument === "")
      this.add([status === "default" ? argument || "options" : "", item, status, value]);
  }

  private add(row: Spill[number]): void {
    const key = row.slice(0, 3).join(" ");
    const rows = this.notes.get(key) ?? [];
    if (rows.length < MOST_OF_AN_ITEM && rows.every((other) => other[3] !== row[3]))
      this.notes.set(key, [...rows, row]);
  }
}

/** The largest difference between the numbers of two results. */
export function largestChange(first: Results, second: Results): number {
  let largest = 0;
  first.forEach((row, r) =>
    row.forEach((cell, c) => {
      const other = second[r]?.[c];
      if (typeof cell === "number" && typeof other === "number") largest = Math.max(largest, Math.abs(other - cell));
    }),
  );
  return largest;
}
