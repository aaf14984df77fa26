import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const pagesIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

export const GUIDES = ["README.md", ...pagesIn("docs")];
export const WRITTEN = [...GUIDES, ...pagesIn("docs/tutorials")];
export const PAGES = [...WRITTEN, ...pagesIn("docs/reference")];

export const pageText = (path: string) => readFileSync(path, "utf8");

const FENCED = /^ *```.*\n[^]*?\n *```$/gm;
const INDENTED = /^( {4}.*\n?)+$/;

/** A page's paragraphs, lists, tables and blocks of code, in order. */
export function blocksOf(text: string) {
  return text
    .replace(FENCED, (block) => block.replace(/\n{2,}/g, "\n"))
    .trimEnd()
    .split(/\n{2,}/)
    .map((block) => ({ text: block, isCode: /^ *```/.test(block) || INDENTED.test(block) }));
}

/** The whole of a block of code, or what any other block has in backticks. */
export function codeIn({ text, isCode }: { text: string; isCode: boolean }) {
  return isCode ? [text] : [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
}

/** The cells of a Markdown table, header included. */
export function tableIn(text: string) {
  return text
    .split("\n")
    .filter((line) => !/^\| :?-+:? \|/.test(line))
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim().replace(/^`(.*)`$/, "$1")),
    );
}

/** What a sheet makes of typed text. Percentages and dates may stay text, which every function reads. */
export const typed = (text: string) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text));
