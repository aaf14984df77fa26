import type { Block } from "../../worksheet/examples/sheet";
import { renamed } from "../functions/formula-text";
import { functionNamed } from "../functions/help";
import type { Workbook } from "../workbook/workbook";

/** `workbook` for a manifest with a namespace: the pane's CDO.SPREAD is the sheet's NAMESPACE.CDO.SPREAD. */
export function withNamespace(workbook: Workbook, namespace: string): Workbook {
  const prefix = `${namespace.toUpperCase()}.`;
  const qualified = (name: string): string => (functionNamed(name) ? prefix + name : name);
  const bare = (name: string): string => (name.toUpperCase().startsWith(prefix) ? name.slice(prefix.length) : name);
  const forSheet = (block: Block): Block => ({
    ...block,
    cells: block.cells.map((row) =>
      row.map((cell) => (cell.formula ? { ...cell, formula: renamed(cell.formula, qualified) } : cell)),
    ),
  });
  return {
    ...workbook,
    write: (sheetId, blocks, extras) => workbook.write(sheetId, blocks.map(forSheet), extras),
    reenter: (rewrite) =>
      workbook.reenter!((formula) => {
        const rewritten = rewrite(renamed(formula, bare));
        return rewritten && renamed(rewritten, qualified);
      }),
    addSheet: (sheet) => workbook.addSheet({ ...sheet, blocks: sheet.blocks.map(forSheet) }),
    async formulaAt(cell) {
      const placed = await workbook.formulaAt(cell);
      return placed && { ...placed, formula: renamed(placed.formula, bare) };
    },
  };
}
