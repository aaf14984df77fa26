import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundled } from "../support/workers";

test("20,000 formulas at once all settle, in a heap of 128 MB", () => {
  const folder = mkdtempSync(join(tmpdir(), "numeraire-"));
  const files = ["./burst.ts", "../../src/node/worker.ts"].map((entry, i) => {
    writeFileSync(join(folder, `${i}.js`), bundled(require.resolve(entry)));
    return join(folder, `${i}.js`);
  });
  const options = { encoding: "utf8", timeout: 110_000 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, ["--max-old-space-size=128", ...files], options);
  rmSync(folder, { recursive: true });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({ priced: 17_100, "#VALUE!": 1_900, cancelled: 1_000 });
});
