import {
  asExcelStores,
  functionsCalled,
  mayUseArrays,
  refersToOtherWorkbook,
  withOurNames,
  withoutTables,
} from "../../src/playground/files/excel-formulas";

test.each([
  "_xldudf_CDO_SPREAD",
  "_xldudf_DESK_CDO_SPREAD",
  "_xll.CDO.SPREAD",
  "_xludf.cdo.spread",
  "DESK.CDO.SPREAD",
  "[2]!_xldudf_CDO_SPREAD",
  "'C:\\Add-ins\\My book.xlsx'!_xldudf_CDO_SPREAD",
])("%s is ours", (stored) => {
  const rest = `(A1,"_xll.CDO.SPREAD(",'_xll.CDO.SPREAD(2)'!B2)`;
  const others = [];
  expect(withOurNames(`SUM(${stored}${rest})`, (other) => others.push(other))).toBe(`SUM(CDO.SPREAD${rest})`);
  expect(others.length).toBe(Number(stored.includes("DESK")));
});

test.each([
  ["=CURVE.DF('My desk'!$H$2#,1)", "CURVE.DF(_xlfn.ANCHORARRAY('My desk'!$H$2),1)"],
  ['=FILTER(A1:A3,B1:B3="#")', '_xlfn._xlws.FILTER(A1:A3,B1:B3="#")'],
  ["=LET(r, Rate, s, {1,2}, SUM(r,s))", "_xlfn.LET(_xlpm.r, Rate, _xlpm.s, {1,2}, SUM(_xlpm.r,_xlpm.s))"],
  ["=@INDEX(A:A,MAX(1,2))+@B:B", "_xlfn.SINGLE(INDEX(A:A,MAX(1,2)))+_xlfn.SINGLE(B:B)"],
])("%s is stored as Excel would", (formula, stored) => {
  expect(asExcelStores(formula, new Set(["FILTER", "LET"]))).toBe(stored);
});

test.each([
  ["Trades", "Book!$B$3:$D$5"],
  ["Trades[#All]", "Book!$B$2:$D$6"],
  ["Trades[[#Headers],[#Data],[Type]:[Notional]]", "Book!$C$2:$D$5"],
  ["Trades[[#This Row],[Notional]]", "Book!$D4"],
  ["Trades[Strike]", "#REF!"],
])("%s becomes %s", (reference, range) => {
  const area = { row: 1, column: 1, rows: 5, columns: 3, headerRows: 1, totalRows: 1 };
  const table = { ...area, name: "Trades", sheetName: "Book", labels: ["Id", "Type", "Notional"] };
  expect(withoutTables(`SUM(${reference})`, [table], 3)).toBe(`SUM(${range})`);
});

test("a formula is searched for what needs care", () => {
  expect(functionsCalled("LET(fn,LAMBDA(x,x),fn(_xll.BDP(1)))")).toEqual(["LET", "LAMBDA", "BDP"]);
  expect(["'[a b.xlsx]S'!A1", "Trades[Id]", '"[a]S!A1"'].map(refersToOtherWorkbook)).toEqual([true, false, false]);
  expect(["=A1*2", "=A1:A3*2", "=Rate", "=A1#"].map(mayUseArrays)).toEqual([false, true, true, true]);
});
