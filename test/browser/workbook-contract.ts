import type { Page } from "playwright-core";
import { placeOfAddress } from "../../src/cells/address";
import { inputs, spill } from "../../src/worksheet/examples/blocks";
import type { Block } from "../../src/worksheet/examples/sheet";
import { referenceTo, refresh, resolve } from "../../src/taskpane/workbook/references";
import { anchored, anchoredArea } from "../../src/taskpane/workbook/anchors";
import { readIfCalculated, untilFound } from "../../src/taskpane/workbook/calculation";
import { insertExample } from "../../src/taskpane/workbook/insert-example";
import type { Sheet, SheetArea, Workbook } from "../../src/taskpane/workbook/workbook";
import { eventually } from "./eventually";

/** A page with a global `workbook`, and what a user does to that workbook without the pane. */
export interface Subject {
  readonly page: Page;
  defineName(name: string, area: SheetArea): Promise<unknown>;
  renameSheet(sheetId: string, name: string): Promise<unknown>;
  /** Before the row with this index. */
  insertRow?(sheetId: string, row: number): Promise<unknown>;
  deleteSheet(sheetId: string): Promise<unknown>;
  /** A cell's number format, fill and drop-down. */
  looks(cell: SheetArea): Promise<{ format: string; fill: string; choices?: string[] }>;
}

/** What the pane relies on, which the Excel adapter and the playground's must both do. */
export function workbookContract(subject: () => Subject) {
  const workbook = new Proxy({} as Workbook, {
    get:
      (_, method: string) =>
      (...args) =>
        subject().page.evaluate(([name, given]) => globalThis.workbook[name](...given), [method, args] as const),
  });
  let sheet: Sheet;

  function at(address: string): SheetArea {
    const [first, last = first] = address.split(":").map(placeOfAddress);
    return { ...sheet, ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
  }
  const values = (address, rows): Block => ({
    ...placeOfAddress(address),
    cells: rows.map((row) => row.map((value) => ({ role: "input", value }))),
  });
  const write = (...blocks: Block[]) => workbook.write(sheet.sheetId, blocks);
  const reads = (address, expected) =>
    eventually(async () => expect(await workbook.read(at(address))).toEqual(expected));

  const EXAMPLE = {
    name: "Rate's",
    summary: "",
    columnWidths: [80, 80, 80, 80],
    blocks: [inputs("A1", [["Rate", 0.03, "0.00%"]]), spill("D1", "=CURVE.DF(B1, {1;2;3})", { rows: 3 })],
  };
  const factors = (rate) => [1, 2, 3].map((years) => [expect.closeTo(Math.exp(-rate * years), 15)]);

  describe("the workbook", () => {
    beforeEach(async () => {
      const { sheetId, sheetName, calculated } = await insertExample(workbook, EXAMPLE);
      sheet = { sheetId, sheetName };
      await calculated;
      await reads("D1:D3", factors(0.03));
    });

    test("shows a new sheet, numbers a name that is taken, and goes to a cell on another sheet", async () => {
      expect(await workbook.selection()).toEqual(at("A1"));
      expect((await insertExample(workbook, { ...EXAMPLE, name: "RATE'S" })).sheetName).toBe("RATE'S (2)");
      await workbook.select(at("C70:E75"));
      expect(await workbook.selection()).toEqual(at("C70:E75"));
    });

    test("keeps text as text, and numbers in full", async () => {
      const rows = [
        ["=1+1", "<img src=x>", "+1", "-x", "@A1"],
        ["007", "5%", "TRUE", "30/360", "2026-01-05"],
        [0.1 + 0.2, -1e-300, 0, true, false],
        ["'quoted", null, "<b>&amp;</b>", 123456789.12345679, "end"],
      ];
      await write(
        values(
          "A5",
          rows.map((row) => row.map((cell) => cell ?? "")),
        ),
      );
      await reads("A5:E8", rows);
      expect(await workbook.formulaAt(at("A5"))).toBeUndefined();
    });

    test("reads an error as its code, and whole columns without their empty tail", async () => {
      await write(values("B1", [["nonsense"]]));
      await reads("D1", [[{ code: "#VALUE!" }]]);
      expect(await workbook.formulaAt(at("D1"))).toEqual({ formula: "=CURVE.DF(B1, {1;2;3})", area: at("D1") });
      const columns = await workbook.read(await resolve(workbook, "a:b", sheet));
      expect(columns[0]).toEqual(["Rate", "nonsense"]);
      expect(columns.length).toBeLessThanOrEqual(1000);
    });

    test("knows values, formulas and spills from empty cells, and finds the formula of a spill", async () => {
      const areEmpty = await Promise.all(
        ["A1", "D1", "D3", "C3:D5", "A2:C9"].map((cells) => workbook.isEmpty(at(cells))),
      );
      expect(areEmpty).toEqual([false, false, false, false, true]);
      expect(await workbook.formulaAt(at("D3"))).toEqual({ formula: "=CURVE.DF(B1, {1;2;3})", area: at("D1:D3") });
      expect(await workbook.formulaAt(at("B1"))).toBeUndefined();
      expect(await resolve(workbook, "D1#", sheet)).toMatchObject(at("D1:D3"));
      await expect(resolve(workbook, "D2#", sheet)).rejects.toThrow("is not a spill");

      await write(values("D1", [[1]]));
      await eventually(async () => expect(await workbook.isEmpty(at("D2:D3"))).toBe(true));
      expect(await workbook.formulaAt(at("D2"))).toBeUndefined();
    });

    test("writes formats and drop-downs, and clears the old ones", async () => {
      await write({
        ...placeOfAddress("F2"),
        cells: [[{ role: "input", value: "a", format: "0.0%", choices: ["a", "b"] }]],
      });
      expect(await subject().looks(at("F2"))).toEqual({ format: "0.0%", fill: "#FFF9E3", choices: ["a", "b"] });
      await write({ ...placeOfAddress("F2"), cells: [[{ role: "label", value: 1 }]] });
      expect(await subject().looks(at("F2"))).toEqual({ format: "General" });
    });

    test("follows names and renamed sheets, and says when a sheet has gone", async () => {
      await subject().defineName("Rates", at("A1:B1"));
      const named = await resolve(workbook, "rates", (await workbook.sheets())[0]);
      expect(named).toMatchObject({ ...at("A1:B1"), name: "rates" });
      await expect(resolve(workbook, "Nothing", sheet)).rejects.toThrow('No range is named "Nothing"');

      const addressed = await resolve(workbook, referenceTo(at("B1")), (await workbook.sheets())[0]);
      await subject().renameSheet(sheet.sheetId, "New name");
      expect(referenceTo(await refresh(workbook, addressed))).toBe("'New name'!B1");
      await subject().deleteSheet(sheet.sheetId);
      await expect(workbook.read(addressed)).rejects.toThrow("The sheet has been deleted");
    });

    test("an anchor grows, moves and is renamed with its cells, and says when they have gone", async () => {
      const insertRow = (row) =>
        subject().insertRow?.(sheet.sheetId, row) ??
        subject().page.evaluate(
          `void univer.getActiveWorkbook().getSheetBySheetId("${sheet.sheetId}").insertRowBefore(${row})`,
        );
      const [table, spill] = [await anchored(workbook, at("A5:B8")), await anchoredArea(workbook, at("D1:D3"))];
      await insertRow(6);
      expect(await refresh(workbook, table)).toMatchObject(at("A5:B9"));
      await insertRow(3);
      await subject().renameSheet(sheet.sheetId, "Moved one");
      expect(referenceTo(await refresh(workbook, table))).toBe("'Moved one'!A6:B10");
      await eventually(async () => expect(referenceTo(await refresh(workbook, spill))).toBe("'Moved one'!D1#"));
      await subject().deleteSheet(sheet.sheetId);
      await expect(refresh(workbook, table)).rejects.toThrow("These cells have been deleted");
    });

    test("a value that is entered keeps the cell's format, and its results are waited for", async () => {
      for (const [rate, isTrial] of [
        [0.04, true],
        [0.05, false],
      ] as const) {
        await workbook.enter(at("B1"), rate, isTrial);
        expect(await untilFound(() => readIfCalculated(workbook, at("D1:D3")))).toEqual(factors(rate));
      }
      expect((await subject().looks(at("B1"))).format).toBe("0.00%");
    });

    test("a spill that was blocked is read once it is free, and a write can clear more than it fills", async () => {
      await write(values("D2", [["in the way"]]), values("F1", [[1], [2], [3]]));
      await eventually(async () => expect(await workbook.read(at("D1"))).toEqual([[{ code: "#SPILL!" }]]));
      await workbook.write(sheet.sheetId, [values("F1", [[4]])], { clear: at("F1:F3") });
      expect((await workbook.read(at("F1:F3"))).flat().filter(Boolean)).toEqual([4]);
      await write(values("D2", [[""]]));
      await reads("D1:D3", factors(0.03));
      expect(await workbook.formulaAt(at("D2"))).toMatchObject({ area: at("D1:D3") });
    });

    test("stores, replaces and deletes settings", async () => {
      expect(await workbook.setting("constructor")).toBeUndefined();
      await workbook.saveSetting("other", "1");
      for (const text of ['{"name": "<img src=x>"}', "=1+1", undefined]) {
        await workbook.saveSetting("setups", text);
        expect(await workbook.setting("setups")).toBe(text);
      }
      expect(await workbook.setting("other")).toBe("1");
    });

    test("tells of changed cells and of a new selection, until it is told to stop", async () => {
      const { page } = subject();
      await page.evaluate(`(async () => {
        window.heard = [];
        window.stops = [];
        for (const [event, word] of [["cells", "cells"], ["selection", "selection"], ["cells", "stopped"]])
          stops.push(await workbook.watch(event, () => heard.push(word)));
        stops[2]();
      })()`);
      await write(values("B1", [[0.05]]));
      await reads("D1:D3", factors(0.05));
      await eventually(async () => expect(await page.evaluate("heard")).toContain("cells"));
      await page.evaluate("heard.length = 0");
      await workbook.select(at("B2"));
      await eventually(async () => expect(await page.evaluate("heard")).toContain("selection"));
      await page.evaluate("heard.length = 0");
      await write(values("B1", [[0.06]]));
      await eventually(async () => expect(await page.evaluate("heard")).toContain("cells"));
      expect(await page.evaluate("heard")).not.toContain("stopped");
      await page.evaluate("stops.forEach((stop) => stop())");
    });
  });
}
