import {
  ERROR_TYPE_SET,
  FormulaCalculationSessionService,
  type FormulaDataModel,
  type FRange,
  type FWorkbook,
  type FWorksheet,
  IDefinedNamesService,
  RemoveDefinedNameMutation,
  SetDefinedNameMutation,
  SetRangeValuesMutation,
  SetWorksheetColWidthMutation,
} from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  CommandType,
  DataValidationRenderMode,
  type FUniver,
  getOriginCellValue,
  type ICellData,
  type IRange,
  IUndoRedoService,
  type Nullable,
} from "@univerjs/presets";
import type { Area, Place } from "../cells/address";
import { areaOf, type Block, blockBounds, placedCells } from "../worksheet/examples/sheet";
import { widthsFor } from "../worksheet/examples/widths";
import { absoluteReference, parseReference } from "../taskpane/workbook/references";
import {
  ONE_RECTANGLE,
  overlap,
  partToRead,
  SHEET_GONE,
  type SheetArea,
  type Workbook,
} from "../taskpane/workbook/workbook";
import { cellData, contentOf, sheetData } from "./sheet-data";

export interface Spreadsheet {
  readonly api: FUniver;
  readonly book: FWorkbook;
  readonly formulas: FormulaDataModel;
}

const WORKBOOK_SCOPE = "AllDefaultWorkbook";

function valueOf(cell: Nullable<ICellData>): unknown {
  const value = getOriginCellValue(cell) ?? null;
  if (value !== null && cell?.t === CellValueType.BOOLEAN) return Boolean(cell.v);
  return (ERROR_TYPE_SET as Set<unknown>).has(value) ? { code: value } : value;
}

/** A cell that was cleared may hold empty text, which must not hide what now spills over it. */
function isFilled(cell: Nullable<ICellData>): boolean {
  return Boolean(cell?.f ?? cell?.si ?? cell?.p) || (cell?.v ?? "") !== "";
}

function on(sheet: FWorksheet, area: Area): SheetArea {
  return { ...area, sheetId: sheet.getSheetId(), sheetName: sheet.getSheetName() };
}

const lastCell = (sheet: FWorksheet): Place => ({ row: sheet.getMaxRows() - 1, column: sheet.getMaxColumns() - 1 });

/** Univer answers at once, and may throw. */
const promised = <T>(work: () => T): Promise<T> => Promise.resolve().then(work);

/** Univer starts to calculate 10 ms after an edit. */
const untilCalculationStarts = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 15));

/** Whether a command changes what is in a sheet, and not just the text in the cell editor. */
export function isEdit({ id, type }: { id: string; type: CommandType }): boolean {
  return type === CommandType.MUTATION && !id.startsWith("doc.");
}

export function addDropDowns(api: FUniver, sheet: FWorksheet, blocks: readonly Block[]): void {
  for (const { row, column, choices } of placedCells(blocks)) {
    if (!choices) continue;
    const rule = api.newDataValidation().requireValueInList([...choices]);
    rule.setAllowInvalid(true).setOptions({ renderMode: DataValidationRenderMode.ARROW });
    sheet.getRange(row, column).setDataValidation(rule.build());
  }
}

/** @param onSetting Called when a setting is saved, which Univer does not count as an edit. */
export function univerWorkbook({ api, book, formulas }: Spreadsheet, onSetting: () => void): Workbook {
  const [unitId, injector] = [book.getId(), api["_injector"]];
  const explainers = new Set<() => void>();
  api
    .createMenu({
      id: "numeraire.explain",
      title: "Explain this cell",
      action: () => explainers.forEach((tell) => tell()),
    })
    .appendTo(["contextMenu.mainArea", "contextMenu.others"]);

  function asOneUndo(work: () => void): void {
    const group = injector
      .get(IUndoRedoService)
      .beginUndoRedoGroup(unitId, crypto.getRandomValues(new Uint32Array(1)).join(), "append");
    try {
      work();
    } finally {
      group.dispose();
    }
  }

  function sheetOf(sheetId: string): FWorksheet {
    const sheet = book.getSheetBySheetId(sheetId);
    if (!sheet) throw new Error(SHEET_GONE);
    return sheet;
  }

  /** Univer keeps spilled cells apart from the others, and `getValues` gives both only as they are displayed. */
  function cellsOf(area: SheetArea): Nullable<ICellData>[][] {
    const sheet = sheetOf(area.sheetId);
    const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[area.sheetId];
    const { row, column, rows, columns } = partToRead(area, lastCell(sheet));
    const stored = sheet.getSheet();
    return Array.from({ length: rows }, (_, r) =>
      Array.from({ length: columns }, (_, c) => {
        const cell = stored.getCellRaw(row + r, column + c);
        return isFilled(cell) ? cell : spilled?.[row + r]?.[column + c];
      }),
    );
  }

  function spillsOn(sheetId: string): Area[] {
    const lines = Object.values(formulas.getArrayFormulaRange()[unitId]?.[sheetId] ?? {});
    return lines
      .flatMap((line) => Object.values(line as Record<number, Nullable<IRange>>))
      .flatMap((spill) => {
        if (!spill) return [];
        const { startRow: row, startColumn: column, endRow, endColumn } = spill;
        return [{ row, column, rows: endRow - row + 1, columns: endColumn - column + 1 }];
      });
  }

  const settings = (): Record<string, string | undefined> => ({ ...book.getCustomMetadata() });

  return {
    sheets: () =>
      promised(() =>
        book.getSheets().map((sheet) => ({ sheetId: sheet.getSheetId(), sheetName: sheet.getSheetName() })),
      ),

    selection: () =>
      promised(() => {
        const sheet = book.getActiveSheet();
        const [range, ...others] = sheet.getSelection()?.getActiveRangeList() ?? [];
        if (!range || others.length > 0) throw new Error(ONE_RECTANGLE);
        const [row, column] = [range.getRow(), range.getColumn()];
        return on(sheet, { row, column, rows: range.getHeight(), columns: range.getWidth() });
      }),

    select: (area) =>
      promised(() => {
        const sheet = book.setActiveSheet(sheetOf(area.sheetId));
        const { row, column, rows, columns } = partToRead(area, lastCell(sheet));
        sheet.getRange(row, column, rows, columns).activate();
        const seen = sheet.getVisibleRange();
        if (!seen || row < seen.startRow || row >= seen.endRow || column < seen.startColumn || column >= seen.endColumn)
          sheet.scrollToCell(Math.max(0, row - 2), Math.max(0, column - 2));
      }),

    namedArea: (name, sheetId) =>
      promised(() => {
        const matches = book.getDefinedNames().filter((each) => each.getName().toLowerCase() === name.toLowerCase());
        const defined =
          matches.find((each) => sheetId && each.getLocalSheetId() === sheetId) ??
          matches.find((each) => each.isWorkbookScope());
        const { sheetName, area } = parseReference(defined?.getFormulaOrRefString() ?? "") ?? {};
        const sheet =
          sheetName === undefined ? sheetId !== undefined && sheetOf(sheetId) : book.getSheetByName(sheetName);
        return sheet && area ? on(sheet, area) : undefined;
      }),

    // A mutation, unlike a command, is no step to undo.
    addHiddenName: (name, area) =>
      promised(() => {
        const formulaOrRefString = absoluteReference(area);
        api.syncExecuteCommand(SetDefinedNameMutation.id, {
          unitId,
          id: name,
          name,
          formulaOrRefString,
          hidden: true,
          localSheetId: WORKBOOK_SCOPE,
        });
      }),

    deleteHiddenNames: (isUnused) =>
      promised(() => {
        for (const defined of Object.values(injector.get(IDefinedNamesService).getDefinedNameMap(unitId) ?? {}))
          if (defined.hidden && isUnused(defined.name))
            api.syncExecuteCommand(RemoveDefinedNameMutation.id, { ...defined, unitId });
      }),

    formulaAt: (cell) =>
      promised(() => {
        const sheet = sheetOf(cell.sheetId);
        const first = { row: cell.row, column: cell.column, rows: 1, columns: 1 };
        const area = spillsOn(cell.sheetId).find((spill) => overlap(spill, first)) ?? first;
        const formula = formulas.getFormulaStringByCell(area.row, area.column, cell.sheetId, book.getId());
        return formula ? { formula, area: on(sheet, area) } : undefined;
      }),

    read: (area) => promised(() => cellsOf(area).map((row) => row.map(valueOf))),

    isEmpty: (area) =>
      promised(
        () => !cellsOf(area).flat().some(isFilled) && !spillsOn(area.sheetId).some((spill) => overlap(spill, area)),
      ),

    isEditing: () => promised(() => book.isCellEditing()),

    async isCalculating(area) {
      await untilCalculationStarts();
      const { initialized, started, resultApplied } = injector.get(FormulaCalculationSessionService).state;
      if (initialized && (!started || resultApplied)) return false;
      const cells = cellsOf(area).flat();
      // Until a workbook that was just opened has been calculated, its spills are empty.
      return (
        cells.some((cell) => cell?.f ?? cell?.si) ||
        !cells.some(isFilled) ||
        spillsOn(area.sheetId).some((spill) => overlap(spill, area))
      );
    },

    write: (sheetId, blocks, { clear } = {}) =>
      promised(() =>
        asOneUndo(() => {
          const sheet = sheetOf(sheetId);
          const bounds = blockBounds(blocks);
          const [rowCount, columnCount] = [bounds.row + bounds.rows, bounds.column + bounds.columns];
          if (rowCount > sheet.getMaxRows()) sheet.setRowCount(rowCount);
          if (columnCount > sheet.getMaxColumns()) sheet.setColumnCount(columnCount);
          widthsFor(blocks).forEach((width, column) => {
            if (sheet.getColumnWidth(column) < width) sheet.setColumnWidth(column, width);
          });
          const rangeOf = ({ row, column, rows, columns }: Area): FRange => sheet.getRange(row, column, rows, columns);
          if (clear) rangeOf(clear).clear();
          for (const block of blocks) {
            const range = rangeOf(areaOf(block));
            // A merged cell would hide what is written under it.
            if (range.isPartOfMerge()) range.breakApart();
            if (range.getDataValidations().length > 0) range.setDataValidation(null);
            range.setValues(block.cells.map((cells) => cells.map(cellData)));
          }
          addDropDowns(api, sheet, blocks);
        }),
      ),

    enter: ({ sheetId, row, column }, value, isTrial) =>
      promised(() => {
        const [range, content] = [sheetOf(sheetId).getRange(row, column), contentOf({ value })];
        if (!isTrial) return void range.setValues([[content]]);
        api.syncExecuteCommand(SetRangeValuesMutation.id, {
          unitId,
          subUnitId: sheetId,
          cellValue: { [row]: { [column]: content } },
        });
      }),

    widen: (sheetId, widths) =>
      promised(() =>
        widths.forEach((colWidth, column) => {
          if (sheetOf(sheetId).getColumnWidth(column) >= colWidth) return;
          const ranges = [{ startRow: 0, endRow: 0, startColumn: column, endColumn: column }];
          api.syncExecuteCommand(SetWorksheetColWidthMutation.id, { unitId, subUnitId: sheetId, ranges, colWidth });
        }),
      ),

    addSheet: (example) =>
      promised(() =>
        asOneUndo(() => {
          const sheet = book.insertSheet(example.name, { sheet: sheetData(example) });
          addDropDowns(api, sheet.activate(), example.blocks);
        }),
      ),

    setting: (key) => promised(() => (Object.hasOwn(settings(), key) ? settings()[key] : undefined)),

    saveSetting: (key, text) =>
      promised(() => {
        book.setCustomMetadata({ ...settings(), [key]: text });
        onSetting();
      }),

    watch: (event, listener) =>
      promised(() => {
        if (event === "explain") {
          explainers.add(listener);
          return () => void explainers.delete(listener);
        }
        const subscription = api.addEvent(api.Event.CommandExecuted, (command) => {
          if (event === "cells" ? isEdit(command) : /set-selections|set-worksheet-active/.test(command.id)) listener();
        });
        return () => subscription.dispose();
      }),
  };
}
