import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Fields } from "../../src/cells/reader";
import { catalogue } from "../../src/worksheet/catalogue";
import { refusal } from "../support/sheet";
import { trades } from "./tables";

const docs = (page: string) => readFileSync(join(__dirname, "../../docs", page), "utf8");

const wholeOptions = catalogue.flatMap((entry) =>
  Object.entries<Fields[string]>(entry.arguments.options?.options ?? {}).flatMap(([option, { reader }]) => {
    const [range, most] = /whole number from [\d,]+ to ([\d,]*\d)/.exec(reader.accepts) ?? [];
    return range ? [{ entry, option, range, most: Number(most.replaceAll(",", "")) }] : [];
  }),
);

test("every option that is a whole number has its range in the reference, and is refused past it", async () => {
  expect(wholeOptions.length).toBeGreaterThan(50);
  for (const { entry, option, range, most } of wholeOptions) {
    const { name, argumentNames, example } = entry;
    const pages = docs(`reference/${name.split(".")[0].toLowerCase()}.md`) + docs("reference/README.md");
    const isListed = pages.split("\n").some((line) => line.includes(`\`${option}\``) && line.includes(range));
    expect([name, option, isListed]).toEqual([name, option, true]);
    const args = argumentNames.map((argument, i) => (argument === "options" ? `${option}=${most + 1}` : example[i]));
    expect(await refusal(name, ...args)).toMatch(new RegExp(`^#VALUE! options, ${option}.* is past the limit`));
  }
});

const DOTHAN = [
  ["Model", "Dothan"],
  ["r0", 0.03],
  ["a", 0],
  ["sigma", "100%"],
];
const VOLATILE = [[0, 0.04, 0, 0.04, 0]];

test.each([
  ["1000 years", "inputs.md", "CURVE.DF", [0.03, "1001Y"]],
  ["100 years", "inputs.md", "CDS.SPREAD", [0.03, 0.01, "101Y"]],
  ["4,000,000 nodes", "short-rate-models.md", "SHORTRATE.ZC", [0.03, DOTHAN, 500]],
  ["2,000,000 nodes", "hull-white.md", "HW2F.BERMUDAN", [0.03, VOLATILE, 16, 25, 0.03, "refinement=4"]],
])("the numerical limit of %s is in %s", async (limit, page, name, args) => {
  expect(await refusal(name, ...args)).toContain(`limit of ${limit}`);
  expect(docs(page).replaceAll(",", "").includes(limit.replaceAll(",", ""))).toBe(true);
});

test("a margin period is at most 366 days", async () => {
  const agreements = [
    ["Netting set", "Threshold", "Margin period"],
    ["Main", 0, 367],
  ];
  expect(await refusal("XVA.EXPOSURE", 0.03, trades(1), [[0.03, 0.01]], null, agreements)).toContain("up to 366");
});
