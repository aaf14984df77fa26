import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { LOCAL_ADDRESS } from "../src/cli/manifest";
import { catalogue } from "../src/worksheet/catalogue";
import type { WorksheetFunction } from "../src/worksheet/define";
import { referenceLink } from "../src/taskpane/functions/help";

/** The metadata plugin reads only JSDoc on plain function declarations, so each description is written out as one. */
function declaration({ name, summary, arguments: args }: WorksheetFunction): string {
  const entries = Object.entries(args);
  const parameters = entries.map(([argument, { optional }]) => `${argument}${optional ? "?" : ""}: unknown[][]`);
  return [
    "/**",
    ` * ${summary}`,
    ` * @customfunction ${name} ${name}`,
    ` * @helpurl ${LOCAL_ADDRESS}${referenceLink(name)}`,
    ...entries.map(([argument, { help }]) => ` * @param ${argument} ${help}`),
    " */",
    `export function ${name.replaceAll(".", "_")}(${parameters.join(", ")}, ` +
      "invocation?: CustomFunctions.CancelableInvocation): Promise<unknown[][]> {",
    `  return invoke("${name}", arguments);`,
    "}",
  ].join("\n");
}

/** Writes the entry of functions.js, one folder below the project's root. */
export function writeExcelFunctions(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    [`import { invoke } from "../src/addin/invoke";`, ...catalogue.map(declaration), ""].join("\n\n"),
  );
}
