import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { surfaceFacts } from "../../tools/surface";

const current = surfaceFacts();

test.each(readdirSync(__dirname).filter((file) => file.endsWith(".txt")))(
  "all that %s promises still holds",
  (file) => {
    const facts = new Set(current.get(file));
    const recorded = readFileSync(join(__dirname, file), "utf8").trim().split("\n");
    expect(recorded.filter((fact) => !facts.has(fact))).toEqual([]);
  },
);
