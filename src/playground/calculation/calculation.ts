import {
  ArrayValueObject,
  BaseReferenceObject,
  ERROR_TYPE_SET,
  type ErrorType,
  type FunctionVariantType,
  IFormulaRuntimeService,
  Interpreter,
  type ISetFormulaCalculationNotificationMutation,
  SetFormulaCalculationNotificationMutation,
  SetFormulaCalculationStartMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import type { Engine } from "../../runtime/engine";
import type { Outcome } from "../../runtime/job";
import {
  cellKey,
  formulaIn,
  type GridArea,
  type GridCell,
  onUserEdit,
  type OpenGrid,
  rangeOfArea,
  spillsOf,
  storedCell,
  WAITING,
} from "../grid";
import { wrapMethod } from "../wrap-method";
import { FormulaCalls } from "./formula-calls";
import { type FormulaNode, hasLostReference, type ParsedFormula, sheetAwaited } from "./formula-nodes";
import { waitingValue } from "./functions";
import { SheetGrowth } from "./sheet-growth";
import { SheetTurns } from "./sheet-turns";
import { allowSpillReferences, followWholeSpills } from "./spill-references";

/** A formula that has no result yet, or whose call was interrupted. */
interface Unfinished {
  readonly cell: GridCell;
  readonly calls: FormulaCalls;
  formula?: string;
  waitsFor?: "call" | "precedent";
}

export interface CalculationState {
  readonly waiting: number;
  readonly interrupted: number;
  /** How far the running calls have come, if they all say. */
  readonly fraction?: number;
}

/** Results that arrive together are shown together. */
const GATHER_MS = 15;
/** A volatile formula may change its spill's size for ever. */
const MOST_RESHAPES = 30;

/**
 * Univer evaluates one formula at a time, and shows nothing until the last is done. So no formula waits here. One whose
 * call is still running gives #BUSY!, as do those that read it, and is evaluated again when the call has settled.
 */
export class Calculation {
  private readonly unfinished = new Map<string, Unfinished>();
  /** Cells to evaluate again, once Univer is idle. */
  private readonly due: (GridCell | GridArea)[] = [];
  private readonly growth: SheetGrowth;
  private readonly turns: SheetTurns;
  /** By first cell, as the last calculation left them. A formula that waits keeps its spill's size. */
  private spills: ReadonlyMap<string, GridArea>;
  private hasCalculated = false;
  private isCalculating = true;
  private isAnyWaiting = false;
  private isEdited = false;
  private reshapes = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** @param storedSpills Those that the workbook had when it was stored. */
  constructor(
    private readonly grid: OpenGrid,
    private readonly engine: Engine,
    storedSpills: readonly GridArea[],
  ) {
    const { api, book, injector } = grid;
    this.spills = new Map(storedSpills.map((spill) => [cellKey(spill), spill]));
    this.growth = new SheetGrowth(grid);
    this.turns = new SheetTurns(book.getWorkbook().getSheetOrders(), (sheetId) => {
      this.evaluateAgain(({ cell }) => cell.sheetId === sheetId);
    });
    ERROR_TYPE_SET.add(WAITING as ErrorType);
    allowSpillReferences(grid);
    followWholeSpills(grid);

    const runtime = injector.get(IFormulaRuntimeService);
    wrapMethod<[ParsedFormula], FunctionVariantType>(injector.get(Interpreter), "execute", (execute, parsed) => {
      const cell = { sheetId: runtime.currentSubUnitId, row: runtime.currentRow, column: runtime.currentColumn };
      // Parts of formulas are run to find their precedents, and rules of validation have no cell.
      if (!parsed.node || parsed.node.getParent() || cell.row < 0) return execute(parsed);
      return this.evaluate(cell, parsed.node, () => execute(parsed));
    });
    onUserEdit(grid, () => (this.isEdited = true));
    book.getWorkbook().activeSheet$.subscribe((sheet) => sheet && this.turns.admit(sheet.getSheetId()));
    api.addEvent(api.Event.CommandExecuted, ({ id, params }) => {
      if (id === SetFormulaCalculationStartMutation.id) this.isCalculating = true;
      if (id !== SetFormulaCalculationNotificationMutation.id) return;
      if ((params as ISetFormulaCalculationNotificationMutation).functionsExecutedState !== undefined) this.review();
    });
  }

  outcomeOf(cell: GridCell, name: string, args: readonly unknown[]): Outcome | undefined {
    const entry = this.entryFor(cell);
    const outcome = this.turns.isWaiting(cell.sheetId) ? undefined : entry.calls.outcomeOf(name, args);
    if (!outcome) entry.waitsFor = "call";
    return outcome;
  }

  get state(): CalculationState {
    const entries = [...this.unfinished.values()];
    const fractions = entries.flatMap(({ calls }) => calls.running);
    const known = fractions.filter((fraction) => fraction !== undefined);
    const isKnown = known.length > 0 && known.length === fractions.length;
    return {
      waiting: entries.filter(({ waitsFor }) => waitsFor).length,
      interrupted: entries.filter(({ calls }) => calls.isInterrupted).length,
      fraction: isKnown ? known.reduce((sum, fraction) => sum + fraction) / known.length : undefined,
    };
  }

  /** Whether a spill has just changed its size, so that a cell which reads it may be out of date without saying so. */
  get isFollowingSpills(): boolean {
    return this.reshapes > 0 && this.reshapes <= MOST_RESHAPES;
  }

  /** Stops every call that runs. Its cell says so, and stays so until its inputs change or `resume` is called. */
  cancel(): void {
    for (const { calls } of this.unfinished.values()) calls.cancel();
  }

  resume(): void {
    const isInterrupted = ({ calls }: Unfinished): boolean => calls.isInterrupted;
    this.evaluateAgain(isInterrupted);
    this.release(isInterrupted);
  }

  private entryFor(cell: GridCell): Unfinished {
    const key = cellKey(cell);
    let entry = this.unfinished.get(key);
    if (!entry) {
      const calls = new FormulaCalls(this.engine, () => this.evaluateSoon([cell]));
      this.unfinished.set(key, (entry = { cell, calls }));
    }
    return entry;
  }

  private evaluate(cell: GridCell, node: FormulaNode, execute: () => FunctionVariantType): FunctionVariantType {
    const entry = this.entryFor(cell);
    entry.waitsFor = undefined;
    const result = entry.calls.evaluating(execute);
    const awaited = this.isAnyWaiting ? sheetAwaited(node) : undefined;
    if (awaited !== undefined && !this.turns.isWaiting(cell.sheetId)) this.turns.admit(awaited);
    if (awaited !== undefined) entry.waitsFor ??= "precedent";
    if (!entry.waitsFor && this.needsRoom(cell, node, result)) entry.waitsFor = "precedent";

    if (entry.waitsFor || entry.calls.isInterrupted) entry.formula = formulaIn(this.grid, cell);
    else this.unfinished.delete(cellKey(cell));
    if (!entry.waitsFor) return result;
    this.isAnyWaiting = true;
    return waitingValue(this.spills.get(cellKey(cell)));
  }

  private needsRoom(cell: GridCell, node: FormulaNode, result: FunctionVariantType): boolean {
    if (hasLostReference(node) && this.growth.reachReferencesOf(cell)) return true;
    if (!(result instanceof ArrayValueObject || result instanceof BaseReferenceObject)) return false;
    return this.growth.makeRoomFor({ ...cell, rows: result.getRowCount(), columns: result.getColumnCount() });
  }

  /** After each of Univer's calculations. */
  private review(): void {
    this.isCalculating = false;
    const moved = this.isEdited ? this.strayWaitingCells() : [];
    if (this.isEdited) this.reshapes = 0;
    this.isEdited = false;
    // A formula that has moved takes up its running call first.
    if (moved.length > 0) this.evaluateSoon(moved);
    else this.release(({ cell, formula }) => formula === undefined || formula !== formulaIn(this.grid, cell));
    this.followReshapedSpills();
    if (this.growth.grow()) return this.calculate({ forceCalculation: true });

    const entries = [...this.unfinished.values()];
    this.isAnyWaiting = entries.some(({ waitsFor }) => waitsFor === "call");
    if (!this.isAnyWaiting) {
      const isLeftBehind = ({ waitsFor }: Unfinished): boolean => waitsFor === "precedent";
      this.evaluateAgain(isLeftBehind);
      this.release(isLeftBehind);
    }
    if (entries.every(({ calls }) => calls.running.length === 0))
      while (this.due.length === 0 && this.turns.admitNext());
    this.evaluateSoon([]);
  }

  /** Inserting a row moves a formula and its #BUSY! without evaluating it. */
  private strayWaitingCells(): GridCell[] {
    const { formulas, book } = this.grid;
    const strays: GridCell[] = [];
    if (this.unfinished.size === 0) return strays;
    for (const [sheetId, cells] of Object.entries(formulas.getFormulaData()[book.getId()] ?? {}))
      new ObjectMatrix(cells ?? {}).forValue((row, column) => {
        const cell = { sheetId, row, column };
        if (storedCell(this.grid, cell)?.v !== WAITING) return;
        if (this.unfinished.get(cellKey(cell))?.formula !== formulaIn(this.grid, cell)) strays.push(cell);
      });
    return strays;
  }

  /** The readers of a spill that has changed its size were not known to be its dependents. */
  private followReshapedSpills(): void {
    const now = spillsOf(this.grid);
    const reshaped = now.filter((spill) => {
      const before = this.hasCalculated ? this.spills.get(cellKey(spill)) : undefined;
      return before?.rows !== spill.rows || before.columns !== spill.columns;
    });
    this.spills = new Map(now.map((spill) => [cellKey(spill), spill]));
    this.hasCalculated = true;
    this.reshapes = reshaped.length > 0 ? this.reshapes + 1 : 0;
    if (this.reshapes <= MOST_RESHAPES) this.evaluateSoon(reshaped);
  }

  private release(isChosen: (entry: Unfinished) => boolean): void {
    for (const [key, entry] of this.unfinished) {
      if (!isChosen(entry)) continue;
      entry.calls.evaluating(() => undefined);
      this.unfinished.delete(key);
    }
  }

  private evaluateAgain(isChosen: (entry: Unfinished) => boolean): void {
    this.evaluateSoon([...this.unfinished.values()].filter(isChosen).map(({ cell }) => cell));
  }

  private evaluateSoon(cells: readonly GridCell[]): void {
    for (const cell of cells) this.due.push(cell);
    if (this.due.length === 0) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      // Univer would throw away the calculation in hand, and start it again.
      if (this.isCalculating) return;
      const unitId = this.grid.book.getId();
      const dirty = this.due.splice(0);
      this.calculate({
        dirtyRanges: dirty.map((area) => ({ unitId, sheetId: area.sheetId, range: rangeOfArea(area) })),
      });
    }, GATHER_MS);
  }

  private calculate(what: object): void {
    this.isCalculating = true;
    void this.grid.api.executeCommand(SetTriggerFormulaCalculationStartMutation.id, what, { onlyLocal: true });
  }
}
