// Set-ups in the workbook's settings. Each line of a setting is one set-up in JSON, so that a bad line costs no other.

import { anchored } from "../workbook/anchors";
import { type Binding, refresh } from "../workbook/references";
import type { Workbook } from "../workbook/workbook";
import { is, isRecord, type SavingScreen, type ScreenState } from "./saved";

/** Those that the user has named. */
export const SETUPS_KEY = "numeraire.setups";
/** Each screen as it was left, under the name "". */
export const SCREENS_KEY = "numeraire.screens";
const VERSION = 2;
export const MOST_NAME_CHARACTERS = 80;

export interface NamedSetup {
  readonly name: string;
  readonly state: ScreenState;
}

/** A line as it is stored, with what it holds or why it cannot be opened. */
export type Stored = { readonly line: string; readonly name: string | undefined } & (
  | { readonly opened: NamedSetup; readonly fault?: never }
  | { readonly fault: "damaged" | "newer"; readonly opened?: never }
);

/** Version 1 had only the Calibrate screen, and no anchors. */
function fromVersionOne({ name, function: model, ...rest }: Record<string, unknown>): Record<string, unknown> {
  const setup = Object.fromEntries(Object.entries(rest).filter(([key]) => key !== "version"));
  return { version: 2, name, screen: "Calibrate", state: { model: model ?? null, [String(model)]: setup } };
}

const isVersionTwo = is.shape({ version: (value) => value === 2, name: is.text, screen: is.text, state: isRecord });

function faultIn(state: ScreenState, { saves = [] }: SavingScreen): Stored["fault"] {
  const pieces = Object.entries(state).map(([key, value]) => ({ value, saved: saves.find((one) => one.key === key) }));
  if (pieces.some(({ value, saved }) => saved && !saved.fits(value))) return "damaged";
  // A later release may add functions, arguments, options and controls without changing the format.
  return pieces.every(({ value, saved }) => saved && (saved.isKnown?.(value) ?? true)) ? undefined : "newer";
}

function parsed(line: string): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(line);
    return !isRecord(data) ? {} : data.version === 1 ? fromVersionOne(data) : data;
  } catch {
    return {};
  }
}

/** Undefined if the line is another screen's. One that does not say whose it is concerns them all. */
function storedIn(line: string, screen: SavingScreen): Stored | undefined {
  const data = parsed(line);
  if (typeof data.screen === "string" && data.screen !== screen.title) return undefined;
  const name = typeof data.name === "string" ? data.name : undefined;
  if (typeof data.version === "number" && data.version > VERSION) return { line, name, fault: "newer" };
  if (name === undefined || !isVersionTwo(data)) return { line, name, fault: "damaged" };
  const state = data.state as ScreenState;
  const fault = faultIn(state, screen);
  return fault ? { line, name, fault } : { line, name, opened: { name, state } };
}

export const isNamed =
  (name: string) =>
  (stored: Stored | undefined): boolean =>
    stored?.name?.toLowerCase() === name.toLowerCase();

/** Screens share each setting, so their changes go one after another. */
let lastChange: Promise<unknown> = Promise.resolve();

/** One screen's lines of one setting. A change leaves every other line as it is. */
export class SetupStore {
  constructor(
    private readonly workbook: Workbook,
    private readonly key: string,
    private readonly screen: SavingScreen,
  ) {}

  async list(): Promise<Stored[]> {
    return (await this.lines()).flatMap((line) => storedIn(line, this.screen) ?? []);
  }

  /** Replaces the set-up of the same name, unless that one cannot be opened. */
  save({ name, state }: NamedSetup): Promise<void> {
    const line = JSON.stringify({ version: VERSION, name, screen: this.screen.title, state });
    return this.change((lines) => {
      const at = lines.map((old) => storedIn(old, this.screen)).findIndex((old) => old?.opened && isNamed(name)(old));
      return at < 0 ? [...lines, line] : lines.with(at, line);
    });
  }

  delete({ line }: Stored): Promise<void> {
    return this.change((lines) => lines.filter((other) => other !== line));
  }

  private async lines(): Promise<string[]> {
    return ((await this.workbook.setting(this.key)) ?? "").split("\n").filter(Boolean);
  }

  private change(edit: (lines: string[]) => string[]): Promise<void> {
    const done = lastChange.then(async () =>
      this.workbook.saveSetting(this.key, edit(await this.lines()).join("\n") || undefined),
    );
    lastChange = done.catch(() => undefined);
    return done;
  }
}

/** The state with an anchor on each of its addresses that has none. Cells that cannot be found are left to their input. */
export async function withAnchors<T>(workbook: Workbook, state: T): Promise<T> {
  if (!isRecord(state)) return state;
  if (typeof state.sheetId === "string") {
    const binding = state as unknown as Binding;
    if (binding.anchor !== undefined || binding.name !== undefined) return state;
    const found = await refresh(workbook, { ...binding, isSpill: false }).catch(() => undefined);
    return found ? ((await anchored(workbook, { ...found, isSpill: binding.isSpill })) as T) : state;
  }
  const entries = Object.entries(state).map(async ([key, value]) => [key, await withAnchors(workbook, value)] as const);
  return Object.fromEntries(await Promise.all(entries)) as T;
}
