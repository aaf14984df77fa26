import type { IWorkbookData } from "@univerjs/presets";
import { createStore, del, get, set } from "idb-keyval";
import type { GridArea } from "./grid";

const FORMAT_VERSION = 1;
const KEY = "workbook";
/** Where a workbook from a file waits while the page reloads. The tab that put it there has the key in its session. */
const OPENING_KEY = "opening";
const GATHER_MS = 300;
/** Long enough for the page before a reload to let go. */
const LOCK_WAIT_MS = 500;

export interface StoredWorkbook {
  readonly workbook: IWorkbookData;
  /** So that a spill can show that it waits, before its first result. The first release stored none. */
  readonly spills?: readonly GridArea[];
}

interface Saved extends StoredWorkbook {
  readonly version: number;
}

/** What is open in this tab. */
export interface OpenWork {
  snapshot(): StoredWorkbook;
  isCellEditing(): boolean;
  /** Asks the user whether this tab's workbook should replace the one that another tab left. */
  isPreferred(): Promise<boolean>;
}

/** Only one tab saves, or each would undo the other's work. Resolves when it is this one, which it stays until it goes. */
function turnToSave(): Promise<void> {
  if (!("locks" in navigator)) return Promise.resolve();
  return new Promise((resolve, reject) => {
    navigator.locks.request(KEY, () => new Promise(() => resolve())).catch(reject);
  });
}

function faultIn(saved: Partial<Saved> | null | undefined): string | undefined {
  if (saved === undefined) return undefined;
  const order = saved?.workbook?.sheetOrder;
  const hasSheets = Array.isArray(order) && order.length > 0 && order.every((id) => saved?.workbook?.sheets?.[id]);
  if (saved?.version === FORMAT_VERSION && hasSheets) return undefined;
  const fault = Number(saved?.version) > FORMAT_VERSION ? "from a newer version" : "damaged";
  return `the stored workbook is ${fault}, and is left as it is`;
}

/** Keeps the workbook in this browser. What cannot be opened is reported and left as it is. */
export class WorkbookStorage {
  private readonly store = createStore("numeraire", "playground");
  private work: OpenWork | undefined;
  /** Why nothing is saved. */
  private obstacle: string | undefined;
  /** While another tab saves: this tab's turn, and what was stored when it opened. */
  private queued: { turn: Promise<void>; loaded: string | undefined } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private edits = 0;
  private savedEdits = 0;

  constructor(private readonly status: HTMLElement) {
    addEventListener("beforeunload", (event) => {
      if (this.edits === this.savedEdits) return;
      this.save();
      event.preventDefault();
    });
    // A phone closes a hidden page with no warning.
    document.addEventListener("visibilitychange", () => this.edits > this.savedEdits && this.save());
  }

  get isAnotherTabSaving(): boolean {
    return this.queued !== undefined;
  }

  async load(): Promise<StoredWorkbook | undefined> {
    try {
      const turn = turnToSave();
      const isLate = await Promise.race([turn, new Promise((resolve) => setTimeout(resolve, LOCK_WAIT_MS, true))]);
      const saved = await get<Saved>(KEY, this.store);
      const fault = faultIn(saved);
      if (isLate) this.queued = { turn, loaded: JSON.stringify(saved) };
      this.obstacle = fault ?? (isLate ? "the playground is open in another tab" : undefined);
      return (await this.takeOpened()) ?? (fault ? undefined : saved);
    } catch {
      this.obstacle = "this browser allows no storage";
      return undefined;
    }
  }

  /** Once the workbook has opened. Until then nothing replaces what is stored. */
  keep(work: OpenWork): void {
    this.work = work;
    this.saveIfEdited();
    this.queued?.turn.then(() => this.takeOver(work)).catch(() => this.show("Not saved: storage failed", true));
  }

  /** Saves once a burst of edits is over. */
  edited(): void {
    this.edits++;
    this.saveIfEdited();
  }

  /** Reloads the page with this workbook open. */
  async replaceWith(opened: StoredWorkbook): Promise<void> {
    await set(OPENING_KEY, opened, this.store);
    sessionStorage.setItem(OPENING_KEY, "");
    this.reload();
  }

  async startAfresh(): Promise<void> {
    this.obstacle = "starting afresh";
    await del(KEY, this.store).finally(() => this.reload());
  }

  private async takeOpened(): Promise<StoredWorkbook | undefined> {
    if (sessionStorage.getItem(OPENING_KEY) === null) return undefined;
    sessionStorage.removeItem(OPENING_KEY);
    const opened = await get<StoredWorkbook>(OPENING_KEY, this.store);
    await del(OPENING_KEY, this.store);
    if (opened) this.edits++;
    return opened;
  }

  /** The other tab has gone, and may have left newer work. */
  private async takeOver(work: OpenWork): Promise<void> {
    const saved = await get<Saved>(KEY, this.store);
    const fault = faultIn(saved);
    if (!fault && JSON.stringify(saved) !== this.queued?.loaded) {
      const hasOwnWork = this.edits > 0 || work.isCellEditing();
      if (!hasOwnWork || !(await work.isPreferred())) return this.reload();
      this.edits++;
    }
    this.queued = undefined;
    this.obstacle = fault;
    this.saveIfEdited();
  }

  /** With the user's consent to lose what is not saved. */
  private reload(): void {
    this.savedEdits = this.edits;
    location.reload();
  }

  private saveIfEdited(): void {
    if (this.obstacle) return this.show(`Not saved: ${this.obstacle}`, true);
    if (this.edits === this.savedEdits) return this.show("Saved");
    this.show("Saving…");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), GATHER_MS);
  }

  private save(): void {
    const { edits, work } = this;
    clearTimeout(this.timer);
    if (this.obstacle || !work) return;
    set(KEY, { version: FORMAT_VERSION, ...work.snapshot() } satisfies Saved, this.store).then(
      () => {
        this.savedEdits = edits;
        if (edits === this.edits) this.show("Saved");
      },
      () => this.show("Not saved: the browser’s storage is full or blocked", true),
    );
  }

  private show(text: string, isFailure = false): void {
    this.status.textContent = text;
    this.status.classList.toggle("failed", isFailure);
  }
}
