import ts from "typescript";
import { EXCEL_API } from "../support/manifest";

const FILES = ts.sys.readDirectory("src/taskpane/excel", [".ts"]);

/** Each member of office.js that the files use, with the requirement set that Microsoft's typings give it. */
function setsUsed() {
  const roots = [...FILES, require.resolve("@types/office-js/index.d.ts")];
  const program = ts.createProgram(roots, { noResolve: true, types: [], lib: ["lib.es2023.d.ts"], strict: true });
  const checker = program.getTypeChecker();
  const used = new Map<string, string>();
  function visit(node: ts.Node) {
    const symbol = ts.isPropertyAccessExpression(node)
      ? checker.getSymbolAtLocation(node.name)
      : ts.isBindingElement(node) &&
        checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText());
    const set = symbol && /\[Api set: (\w+ [\d.]+|[^\]]+)/.exec(symbol.declarations?.[0]?.getFullText() ?? "")?.[1];
    if (set) used.set(checker.getFullyQualifiedName(symbol), set);
    ts.forEachChild(node, visit);
  }
  for (const file of FILES) visit(program.getSourceFile(file));
  return used;
}

test("the pane uses no API of Excel above the manifest's", () => {
  const used = setsUsed();
  expect(used.get("Excel.Range.hasSpill")).toBe("ExcelApi 1.12");
  expect(used.get("Excel.Range.dataValidation")).toBe("ExcelApi 1.8");
  const minor = (set: string) => Number(/^ExcelApi 1\.(\d+)$/.exec(set)?.[1] ?? Infinity);
  // The typings give a command's `completed` only the set that it needs in Outlook.
  const isAbove = (set: string) =>
    !["SharedRuntime 1.1", "Mailbox 1.3"].includes(set) && minor(set) > minor(`ExcelApi ${EXCEL_API}`);
  expect([...used].filter(([, set]) => isAbove(set))).toEqual([]);
});
