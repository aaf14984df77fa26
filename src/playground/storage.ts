import type { IWorkbookData } from "@univerjs/presets";
import { createStore, del, get, set } from "idb-keyval";

const FORMAT_VERSION = 1;
const KEY = "workbook";
const GATHER_MS = 300;
/** Long enough for the page before a reload to let go. */
const LOCK_WAIT_MS = 2000;

interface Saved {
  readonly version: number;
  readonly workbook: IWorkbookData;
}

/** Only one tab saves, or each would undo the other's work. The lock is held until the page goes. */
function claim(): Promise<boolean> {
  if (!("locks" in navigator)) return Promise.resolve(true);
  return new Promise((resolve) => {
    const hold = (): Promise<never> => new Promise(() => resolve(true));
    navigator.locks.request(KEY, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, hold).catch(() => resolve(false));
  });
}

function isWhole({ version, workbook }: Partial<Saved>): boolean {
  const order = workbook?.sheetOrder;
  return (
    version === FORMAT_VERSION &&
    Array.isArray(order) &&
    order.length > 0 &&
    order.every((id) => workbook?.sheets?.[id])
  );
}

/** Keeps the workbook in this browser. What cannot be opened is reported and left as it is. */
export class WorkbookStorage {
  private readonly store = createStore("numeraire", "playground");
  /** Why nothing is saved. */
  private obstacle: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private edits = 0;
  private savedEdits = 0;

  constructor(private readonly status: HTMLElement) {
    addEventListener("beforeunload", (event) => {
      if (this.edits > this.savedEdits && !this.obstacle) event.preventDefault();
    });
  }

  async load(): Promise<IWorkbookData | undefined> {
    try {
      if (!(await claim())) this.stopSaving("the playground is open in another tab");
      const saved = await get<Partial<Saved> | null>(KEY, this.store);
      if (saved === undefined || isWhole(saved ?? {})) return saved?.workbook;
      const isNewer = Number(saved?.version) > FORMAT_VERSION;
      this.stopSaving(`the stored workbook is ${isNewer ? "from a newer version" : "damaged"}, and is left as it is`);
    } catch {
      this.stopSaving("this browser allows no storage");
    }
    return undefined;
  }

  /** Saves what `snapshot` gives, once a burst of edits is over. */
  saveSoon(snapshot: () => IWorkbookData): void {
    if (this.obstacle) return;
    const edits = ++this.edits;
    this.show("Saving…");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      set(KEY, { version: FORMAT_VERSION, workbook: snapshot() } satisfies Saved, this.store).then(
        () => {
          this.savedEdits = edits;
          if (edits === this.edits) this.show("Saved");
        },
        () => this.show("Not saved: the browser’s storage is full or blocked", true),
      );
    }, GATHER_MS);
  }

  async erase(): Promise<void> {
    clearTimeout(this.timer);
    this.stopSaving("starting afresh");
    await del(KEY, this.store);
  }

  private stopSaving(obstacle: string): void {
    this.obstacle = obstacle;
    this.show(`Not saved: ${obstacle}`, true);
  }

  private show(text: string, isFailure = false): void {
    this.status.textContent = text;
    this.status.classList.toggle("failed", isFailure);
  }
}
