import { spawnSync } from "node:child_process";

/** What the linter says of `code`, were it the text of `file`. */
function complaints(file: string, code: string) {
  const flags = [
    "--config",
    `${__dirname}/untyped.config.mjs`,
    "--stdin",
    "--stdin-filename",
    file,
    "--format",
    "json",
  ];
  const args = ["node_modules/eslint/bin/eslint.js", ...flags];
  const { stdout } = spawnSync(process.execPath, args, { input: code, encoding: "utf8" });
  return JSON.parse(stdout)[0].messages.map(({ ruleId, message }) => `${ruleId}: ${message}`);
}

test("the linter refuses an import against the layers or the core's order, a cycle of types, and the page in the core", () => {
  const code = `import { quoted } from "../../cells/cell";
import type { Curve } from "../market/curves/curve";
export type { Timeline } from "./timeline";
export const figure = (curve: Curve): string => quoted(document.title) + curve.discount(1);
`;
  expect(complaints("src/core/time/day.ts", code)).toEqual(
    expect.arrayContaining(
      [/src\/core may import only/, /The order of src\/core/, /^local.no-cycle/, /no-restricted-globals/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    ),
  );
});
