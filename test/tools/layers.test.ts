import { spawnSync } from "node:child_process";

/** The rules that the linter says `code` breaks, were it the text of `file`. */
function brokenRules(file: string, code: string) {
  const args = ["node_modules/eslint/bin/eslint.js", "--stdin", "--stdin-filename", file, "--format", "json"];
  const { stdout } = spawnSync(process.execPath, args, { input: code, encoding: "utf8" });
  return JSON.parse(stdout)[0].messages.map(({ ruleId }) => ruleId);
}

test("the linter refuses an import against the layers, a cycle, and the page in the core", () => {
  const code = `import { quoted } from "../cells/cell";\nexport const figure = quoted(document.title);\n`;
  expect(brokenRules("src/core/format.ts", code)).toEqual(
    expect.arrayContaining(["import-x/no-restricted-paths", "import-x/no-cycle", "no-restricted-globals"]),
  );
}, 180_000);
