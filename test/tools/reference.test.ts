import { readdirSync, readFileSync } from "node:fs";
import { referencePages } from "../../tools/reference";

test("the reference is up to date: run `npm run generate`", () => {
  const committed = readdirSync("docs/reference").map((file) => [file, readFileSync(`docs/reference/${file}`, "utf8")]);
  expect(Object.fromEntries(committed)).toEqual(Object.fromEntries(referencePages()));
});
