import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runInThisContext } from "node:vm";
import { hostFunctions, type Metadata, type WorksheetFunction } from "./excel-host";

/** A build is a folder with dist and lib in it. */
export const THIS_BUILD = resolve(__dirname, "..");

/** A function of the built add-in, called as Excel calls it. With no Worker in sight, it computes in this thread. */
export function loadFunction(name: string, build = THIS_BUILD): WorksheetFunction {
  const find = hostFunctions();
  Object.assign(globalThis, { self: globalThis, location: new URL("https://localhost/functions.js") });
  const script = resolve(build, "dist/functions.js");
  runInThisContext(readFileSync(script, "utf8"), { filename: script });
  return find(JSON.parse(readFileSync(resolve(build, "dist/functions.json"), "utf8")) as Metadata, name);
}
