import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { scripts } from "../../package.json";
import { catalogue } from "../../src/worksheet/catalogue";
import { examples } from "../../src/worksheet/examples/examples";
import { blocksOf, codeIn, PAGES, pageText, WRITTEN } from "./pages";

/** The help of release 0.1.0 leads to these. */
const RELEASED_LINKS = `
  counterparty-risk.md curves.md dates.md equity-and-fx.md hull-white-calibration.md inflation.md inputs.md lmn.md
  lmn-history.md market-model.md market-risk.md options.md#stripping-caplets sabr.md scenarios.md smile.md tranches.md
  short-rate-models.md#calibration surfaces.md#arbitrage surfaces.md#choosing-the-terms surfaces.md#using-a-surface
`;

const matchesOf = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);
const proseOf = (path) => blocksOf(pageText(path)).flatMap(({ text, isCode }) => (isCode ? [] : text));
const linksOf = (path) => matchesOf(proseOf(path).join("\n"), /\]\((?!https?:)([^)]*)\)/g);
const fileOf = (path, link) => (link.startsWith("#") ? path : join(dirname(path), link.split("#")[0]));

const anchorsOf = (path) =>
  matchesOf(proseOf(path).join("\n"), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function isBroken(path, link) {
  const [file, anchor] = [fileOf(path, link), link.split("#")[1]];
  return link === "" || !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
}

test.each(PAGES)("the links and pictures of %s lead somewhere", (path) => {
  expect(linksOf(path).filter((link) => isBroken(path, link))).toEqual([]);
});

test("a missing page and a missing heading are both found", () => {
  const links = ["inputs.md#tables", "#tutorials", "inputs.md#chairs", "#chairs", "chairs.md"];
  expect(links.filter((link) => isBroken("docs/README.md", link))).toEqual(links.slice(2));
});

test("the links of a released add-in still lead somewhere", () => {
  expect(matchesOf(RELEASED_LINKS, /(\S+)/g).filter((link) => isBroken("docs/README.md", link))).toEqual([]);
});

test("the index lists every page", () => {
  const listed = linksOf("docs/README.md");
  const pages = WRITTEN.filter((path) => !path.endsWith("README.md")).map((path) => relative("docs", path));
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});

test("every picture is on some page", () => {
  const shown = PAGES.flatMap((path) => linksOf(path).map((link) => fileOf(path, link)));
  expect(readdirSync("docs/images").filter((name) => !shown.includes(join("docs/images", name)))).toEqual([]);
});

const FUNCTIONS = catalogue.map(({ name }) => name);
const FAMILY_MEMBER = new RegExp(
  `\\b((?:${[...new Set(FUNCTIONS.map((name) => name.split(".")[0]))].join("|")})\\.[A-Z]+)\\b`,
  "g",
);

test.each(WRITTEN)("the functions, files, commands and example sheets that %s names exist", (path) => {
  const code = blocksOf(pageText(path)).flatMap(codeIn).join("\n");
  const sheets = matchesOf(proseOf(path).join(" ").replaceAll("\n", " "), /\bsheets? ((?:"[^"]+"(?:, | and )?)+)/g);
  expect([
    ...matchesOf(code, FAMILY_MEMBER).filter((name) => !FUNCTIONS.includes(name)),
    ...matchesOf(code, /(?<![\w/])((?:src|test|tools|bench)\/[\w./-]*\w)/g).filter((file) => !existsSync(file)),
    ...matchesOf(code, /npm run (?:-s )?([\w:]+)/g).filter((script) => !(script in scripts)),
    ...matchesOf(sheets.join(), /"([^"]+)"/g).filter((sheet) => !examples.some(({ name }) => name === sheet)),
  ]).toEqual([]);
});
