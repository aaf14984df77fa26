import { readdirSync, readFileSync } from "node:fs";

const EXPORT = /^export (?:async |abstract )?(?:function\*?|const|class|interface|type) (\w+)/gm;

test("no exported name stands for two things", () => {
  const homes = new Map<string, Set<string>>();
  for (const file of readdirSync("src", { recursive: true }) as string[]) {
    // The package's names are promised, and each is the plain form of what has that name inside.
    if (!/\.tsx?$/.test(file) || file.startsWith("node")) continue;
    for (const [, name] of readFileSync(`src/${file}`, "utf8").matchAll(EXPORT))
      homes.set(name, (homes.get(name) ?? new Set()).add(file));
  }
  expect(homes.size).toBeGreaterThan(1000);
  expect([...homes].filter(([, files]) => files.size > 1)).toEqual([]);
});
