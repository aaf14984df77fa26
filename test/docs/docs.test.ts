import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FormulaSheet } from "../support/formulas";
import { TUTORIALS } from "../support/tutorials";

const written = ["README.md", ...readdirSync("docs").map((name) => join("docs", name))].filter((path) =>
  path.endsWith(".md"),
);
const generated = readdirSync("docs/reference").map((name) => join("docs/reference", name));
const textOf = (path) => readFileSync(path, "utf8");

/** Formulas on lines of their own, which may run on to indented lines, and formulas in backticks. */
function formulasIn(text) {
  const onLines = text.match(/^ *=[A-Z][A-Z\d]*\.[A-Z]+\(.*(\n +[^=\s].*)*/gm) ?? [];
  const inline = text.match(/(?<=`)=[A-Z][A-Z\d]*\.[A-Z]+\([^`]*(?=`)/g) ?? [];
  return [...onLines, ...inline].map((formula) => formula.slice(0, formula.lastIndexOf(")") + 1).trim());
}

// The reference's formulas are run when it is written.
test.each(written.flatMap((path) => formulasIn(textOf(path)).map((formula) => [path, formula])))(
  "%s: %s calculates",
  async (_, formula) => {
    expect((await new FormulaSheet().evaluate(formula)).length).toBeGreaterThan(0);
  },
);

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .trim()
    .replaceAll(" ", "-");

const tutorials = TUTORIALS.map((name) => `docs/tutorials/${name}.md`);

test.each([...written, ...tutorials, ...generated])("the links of %s lead somewhere", (path) => {
  const links = [...textOf(path).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(path), file) : path;
    if (!existsSync(target)) return true;
    return anchor !== undefined && !(textOf(target).match(/^#+ .*/gm) ?? []).map(anchorOf).includes(anchor);
  });
  expect(broken).toEqual([]);
});

test("the index lists every page", () => {
  const pages = [...written.slice(1), ...tutorials].map((path) => path.slice("docs/".length));
  expect(pages.filter((page) => page !== "README.md" && !textOf("docs/README.md").includes(`](${page})`))).toEqual([]);
});
