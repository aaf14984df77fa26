import {
  BaseReferenceObject,
  ErrorType,
  ErrorValueObject,
  FormulaDependencyTree,
  FormulaDependencyTreeVirtual,
  FormulaExecuteStageType,
  IFormulaRuntimeService,
  RangeReferenceObject,
  SuffixNodeFactory,
} from "@univerjs/preset-sheets-core";
import type { IRange, IUnitRange } from "@univerjs/presets";
import { BLOCKED, formulaIn, type GridCell, type OpenGrid, rangeOfArea, spillWanted, storedCell } from "../grid";
import { wrapMethod } from "../wrap-method";

const FINDING_PRECEDENTS = [
  FormulaExecuteStageType.START_DEPENDENCY,
  FormulaExecuteStageType.START_DEPENDENCY_ARRAY_FORMULA,
];

function standingSpill(grid: OpenGrid, cell: GridCell): IRange | undefined {
  const area = spillWanted(grid, cell);
  return area && storedCell(grid, cell)?.v !== BLOCKED ? rangeOfArea(area) : undefined;
}

/** Gives `H2#` its meaning. Univer parses it, and then answers #VALUE!. */
export function allowSpillReferences(grid: OpenGrid): void {
  const runtime = grid.injector.get(IFormulaRuntimeService);

  function spillOf(first: unknown): unknown {
    if (first instanceof ErrorValueObject) return first;
    if (!(first instanceof BaseReferenceObject)) return ErrorValueObject.create(ErrorType.REF);
    if (FINDING_PRECEDENTS.includes(runtime.getFormulaExecuteStage())) return first;
    const [unitId, sheetId] = [first.getUnitId(), first.getSheetId()];
    const { startRow: row, startColumn: column, endRow, endColumn } = first.getRangePosition();
    const cell = { sheetId, row, column };
    if (endRow > row || endColumn > column || !formulaIn(grid, cell)) return ErrorValueObject.create(ErrorType.REF);

    const fresh = runtime.getUnitData()[unitId]?.[sheetId]?.getValue(row, column);
    const freshRange = runtime.getUnitArrayFormula()[unitId]?.[sheetId]?.[row]?.[column];
    const range = fresh ? fresh.v !== BLOCKED && freshRange : standingSpill(grid, cell);
    if (!range) return first;
    // A copy has all of the calculation's data that the first cell's reference was given.
    const spill = Object.assign(new RangeReferenceObject(range), first);
    spill.setRefOffset(0, 0);
    spill.setRangeData({ ...range });
    return spill;
  }

  wrapMethod<[unknown], { getToken(): string } | undefined>(
    grid.injector.get(SuffixNodeFactory),
    "checkAndCreateNodeType",
    (create, token) => {
      const node = create(token);
      if (node?.getToken() === "#") wrapMethod<[unknown], unknown>(node, "_handlerPound", (_, first) => spillOf(first));
      return node;
    },
  );
}

/**
 * Makes a formula the precedent of those that read any cell of its spill. Univer counts only the first cell, and makes up
 * for it with one more pass, which leaves the third link of a chain with an old value.
 */
export function followWholeSpills(grid: OpenGrid): void {
  for (const { prototype } of [FormulaDependencyTree, FormulaDependencyTreeVirtual])
    wrapMethod<[], IUnitRange[], typeof prototype>(prototype, "toRTreeItem", function (ownCell) {
      const { unitId, subUnitId: sheetId, row, column } = this;
      const range = standingSpill(grid, { sheetId, row, column });
      return range ? [{ unitId, sheetId, range }] : ownCell();
    });
}
