// A lint rule against cycles of imports. The usual one passes over imports of types.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

const importsByFile = new Map();

function resolve(file, specifier) {
  if (!specifier.startsWith(".")) return undefined;
  const stem = path.resolve(path.dirname(file), specifier);
  return [".ts", ".tsx", "/index.ts"].map((ending) => stem + ending).find(existsSync);
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? []),
    );
  }
  return importsByFile.get(file);
}

function leadsTo(file, goal, seen) {
  if (file === goal) return true;
  if (seen.has(file)) return false;
  seen.add(file);
  return importsOf(file).some((next) => leadsTo(next, goal, seen));
}

export default {
  create({ filename, report }) {
    const seen = new Set();
    const check = ({ source }) => {
      const file = source && resolve(filename, source.value);
      if (file && leadsTo(file, filename, seen))
        report({ node: source, message: "This import leads back to this file." });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
