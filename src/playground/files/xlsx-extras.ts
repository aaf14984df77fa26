import { type Element, parseXML } from "@borgar/simple-xml";
import type { ZipArchive } from "@borgar/zip";
import {
  DataValidationErrorStyle,
  DataValidationRenderMode,
  generateRandomId,
  type ISheetDataValidationRule,
} from "@univerjs/presets";
import { parseReference } from "../../taskpane/workbook/references";
import { rangeOfArea } from "../grid";
import type { Omissions } from "./workbook-file";

/** What the library does not read of a sheet. */
export interface SheetExtras {
  /** Excel's own id for it, by which a set-up that was saved there may know it. */
  readonly uid?: string;
  readonly tabColor?: string;
  readonly lists: ISheetDataValidationRule[];
}

async function elementsIn(zip: ZipArchive, path: string, selector: string): Promise<Element[]> {
  const xml = await zip.readText(path);
  return xml ? parseXML(xml).querySelectorAll(selector) : [];
}

function listOf(rule: Element, sheetName: string, omissions: Omissions): ISheetDataValidationRule | [] {
  const addresses = rule.getAttribute("sqref") ?? rule.querySelector("sqref")?.textContent ?? "";
  const source = rule.querySelector("formula1")?.textContent;
  if (rule.getAttribute("type") !== "list" || !source) {
    omissions.add("Rules of validation, other than lists, are left out", `${sheetName}!${addresses}`);
    return [];
  }
  const isStrict =
    rule.getAttribute("showErrorMessage") === "1" && (rule.getAttribute("errorStyle") ?? "stop") === "stop";
  const areas = addresses.split(" ").flatMap((address) => parseReference(address)?.area ?? []);
  return {
    uid: generateRandomId(),
    type: "list",
    formula1: source.startsWith('"') ? JSON.stringify(source.slice(1, -1).split(",")) : `=${source}`,
    ranges: areas.map(rangeOfArea),
    errorStyle: isStrict ? DataValidationErrorStyle.STOP : DataValidationErrorStyle.WARNING,
    renderMode: DataValidationRenderMode.ARROW,
  };
}

/** By the sheet's name. */
export async function extrasOfSheets(zip: ZipArchive, omissions: Omissions): Promise<Map<string, SheetExtras>> {
  const links = await elementsIn(zip, "xl/_rels/workbook.xml.rels", "Relationship");
  const extras = new Map<string, SheetExtras>();
  for (const sheet of await elementsIn(zip, "xl/workbook.xml", "sheets > sheet")) {
    const target = links.find((link) => link.getAttribute("Id") === sheet.getAttribute("r:id"))?.getAttribute("Target");
    const xml = target && (await zip.readText(target.startsWith("/") ? target.slice(1) : `xl/${target}`));
    if (!xml) continue;
    const name = sheet.getAttribute("name") ?? "";
    // The cells are nearly all of the part, and need not be parsed twice.
    const part = parseXML(xml.replace(/<((?:\w+:)?sheetData)>.*<\/\1>/s, ""));
    const tabColor = part.querySelector("tabColor")?.getAttribute("rgb");
    extras.set(name, {
      uid: part.root?.getAttribute("xr:uid") ?? undefined,
      tabColor: tabColor ? `#${tabColor.slice(-6)}` : undefined,
      lists: part.getElementsByTagName("dataValidation").flatMap((rule) => listOf(rule, name, omissions)),
    });
  }
  return extras;
}

/** By style: whether its text is struck through. */
export async function struckStyles(zip: ZipArchive): Promise<boolean[]> {
  const fonts = await elementsIn(zip, "xl/styles.xml", "fonts > font");
  const isStruck = fonts.map((font) =>
    font.querySelectorAll("strike").some((strike) => !["0", "false"].includes(strike.getAttribute("val") ?? "")),
  );
  const styles = await elementsIn(zip, "xl/styles.xml", "cellXfs > xf");
  return styles.map((style) => isStruck[Number(style.getAttribute("fontId"))]);
}
