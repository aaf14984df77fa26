import { withNamespace } from "../../src/taskpane/excel/namespace";

const BARE = `=SUM(CURVE.DF('CDO.SPREAD(1)'!A1:B3, {1;2}), NORM.S.INV(0.5)) & "CURVE.DF(" & cdo.spread(A1#, -3%)`;
const ON_SHEET = `=SUM(NUM.CURVE.DF('CDO.SPREAD(1)'!A1:B3, {1;2}), NORM.S.INV(0.5)) & "CURVE.DF(" & NUM.cdo.spread(A1#, -3%)`;

test("only calls of our functions take the namespace, and they shed it on the way back", async () => {
  const [write, addSheet] = [jest.fn(), jest.fn()];
  const workbook = withNamespace({ write, addSheet, formulaAt: async () => ({ formula: ON_SHEET }) } as never, "num");
  const blockOf = (formula) => ({ row: 0, column: 0, cells: [[{ formula }, { value: "=CURVE.DF(1)" }]] }) as never;

  await workbook.write("sheet", [blockOf(BARE)]);
  await workbook.addSheet({ name: "Example", columnWidths: [], blocks: [blockOf(BARE)] } as never);
  expect(write.mock.calls).toEqual([["sheet", [blockOf(ON_SHEET)], undefined]]);
  expect(addSheet.mock.calls[0][0].blocks).toEqual([blockOf(ON_SHEET)]);
  expect(await workbook.formulaAt({} as never)).toEqual({ formula: BARE });
});
