/** A slow formula keeps the next sheet waiting for no longer than this. */
const LONGEST_TURN_MS = 4000;

/** Lets the sheets of a workbook that has just opened calculate one after another, the one in view first. */
export class SheetTurns {
  private readonly waiting: Set<string>;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    sheetIds: readonly string[],
    private readonly onTurn: (sheetId: string) => void,
  ) {
    this.waiting = new Set(sheetIds);
  }

  isWaiting(sheetId: string): boolean {
    return this.waiting.has(sheetId);
  }

  /** Lets a sheet go out of turn, as when it is shown, or a sheet that calculates reads it. */
  admit(sheetId: string): void {
    if (!this.waiting.delete(sheetId)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.admitNext(), LONGEST_TURN_MS);
    this.onTurn(sheetId);
  }

  /** False if every sheet has had its turn. */
  admitNext(): boolean {
    const [next] = this.waiting;
    if (next !== undefined) this.admit(next);
    return next !== undefined;
  }
}
