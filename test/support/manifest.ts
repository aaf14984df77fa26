import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The version of ExcelApi that the manifest asks for. */
export const EXCEL_API = /"ExcelApi" MinVersion="([\d.]+)"/.exec(
  readFileSync(join(__dirname, "../../manifest.xml"), "utf8"),
)[1];
