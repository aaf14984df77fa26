// Builds Excel's page, the playground, and the manual as web pages. With --readable, scripts are not minified.
// Their libraries are 35 MB of source, which takes webpack ten times as long as esbuild.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { buildSync } from "esbuild";
import { helpPage } from "./help-page";
import { licencesOf } from "./licences";

const SITE = "dist";
const BUILT_BY_WEBPACK = ["functions.js", "functions.json", "worker.js"];
const COPIES = {
  "taskpane.html": "src/taskpane/excel/taskpane.html",
  "index.html": "src/playground/index.html",
  assets: "assets",
  "docs/images": "docs/images",
  "docs/help-page.css": "tools/help-page.css",
};

function write(file: string, text: string): void {
  mkdirSync(dirname(join(SITE, file)), { recursive: true });
  writeFileSync(join(SITE, file), text);
}

mkdirSync(SITE, { recursive: true });
for (const old of readdirSync(SITE)) if (!BUILT_BY_WEBPACK.includes(old)) rmSync(join(SITE, old), { recursive: true });

const { metafile } = buildSync({
  entryPoints: { taskpane: "src/taskpane/excel/main.ts", playground: "src/playground/main.ts" },
  outdir: SITE,
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  // The least WebKit that the manual gives.
  target: ["es2022", "safari16.4"],
  // Its built file cannot be shaken.
  alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
  minify: !process.argv.includes("--readable"),
  charset: "utf8",
  // They go to licences.txt instead.
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});
write("licences.txt", licencesOf(metafile));

for (const [copy, source] of Object.entries(COPIES)) cpSync(source, join(SITE, copy), { recursive: true });

const manual = readdirSync("docs", { recursive: true, encoding: "utf8" }).map((file) => join("docs", file));
for (const page of [...readdirSync("."), ...manual].filter((file) => file.endsWith(".md")))
  write(page.replace(/md$/, "html"), helpPage(readFileSync(page, "utf8"), relative(dirname(page), ".")));
