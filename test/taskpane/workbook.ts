import { placeOfAddress } from "../../src/cells/address";
import { catalogue } from "../../src/worksheet/catalogue";
import { Engine } from "../../src/runtime/engine";
import type { Host } from "../../src/taskpane/host";
import type { SheetArea, Workbook } from "../../src/taskpane/workbook/workbook";

const engine = new Engine(catalogue);
export const MARKET = { sheetId: "market", sheetName: "Market" };
export const OTHER = { sheetId: "other", sheetName: "My book" };

/** As much of a workbook as the pane's logic needs: tables on the sheet Market, names and settings. */
export function smallHost() {
  const tables = new Map<string, readonly (readonly unknown[])[]>();
  const names = new Map<string, SheetArea>();
  const spills: SheetArea[] = [];
  const settings = new Map<string, string | undefined>();
  const workbook: Partial<Workbook> = {
    sheets: async () => [MARKET, OTHER],
    read: async ({ row, column }) => tables.get(`${row} ${column}`)!.map((line) => [...line]),
    namedArea: async (name, sheetId) => names.get(`${sheetId}!${name}`) ?? names.get(name),
    addHiddenName: async (name, area) => void names.set(name, area),
    deleteHiddenNames: async (isUnused) => [...names.keys()].filter(isUnused).forEach((name) => names.delete(name)),
    selection: async () => ({ ...MARKET, row: 0, column: 0, rows: 1, columns: 1 }),
    isCalculating: async () => false,
    async formulaAt({ row, column }) {
      const area = spills.find((spill) => spill.row === row && spill.column === column);
      return area && { formula: "=A1:B4", area };
    },
    setting: async (key) => settings.get(key),
    saveSetting: async (key, text) => void settings.set(key, text),
  };
  function put(address: string, table: readonly (readonly unknown[])[]): SheetArea {
    const { row, column } = placeOfAddress(address);
    tables.set(`${row} ${column}`, table);
    return { ...MARKET, row, column, rows: table.length, columns: table[0].length };
  }
  const host: Host = { engine, workbook: workbook as Workbook };
  return { host, workbook: host.workbook, put, names, spills, settings };
}
