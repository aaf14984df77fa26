// Rewrites the reference, and adds what is new to the record of the public surface. It never takes a fact out.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { referencePages } from "./reference";
import { surfaceFacts } from "./surface";

mkdirSync("docs/reference", { recursive: true });
for (const [file, text] of referencePages()) writeFileSync(`docs/reference/${file}`, text);

mkdirSync("test/surface", { recursive: true });
for (const [file, facts] of surfaceFacts()) {
  const path = `test/surface/${file}`;
  const recorded = existsSync(path) ? readFileSync(path, "utf8").trim().split(/\r?\n/) : [];
  writeFileSync(path, `${[...new Set([...recorded, ...facts])].sort().join("\n")}\n`);
}
