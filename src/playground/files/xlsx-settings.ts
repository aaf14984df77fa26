import { parseXML } from "@borgar/simple-xml";
import type { ZipArchive } from "@borgar/zip";

/** The Id in manifest.xml. Excel gives a file's settings to the add-in that has the Id which they name. */
const ADD_IN_ID = "645a058e-00eb-4054-ab75-c3a3b826f1a7";
const OUR_KEYS = /^numeraire\./;
const FOLDER = "xl/webextensions";
const OFFICE = "http://schemas.microsoft.com/office";
const FORMATS = "http://schemas.openxmlformats.org";
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export type AddInSettings = Record<string, string>;

export const xmlText = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Rewrites one part of the package. */
export async function changePart(zip: ZipArchive, path: string, change: (xml: string) => string): Promise<void> {
  await zip.write(path, change((await zip.readText(path)) ?? ""));
}

/** Our add-in's settings, where Excel keeps them: as JSON, in the properties of a web extension. */
export async function settingsIn(zip: ZipArchive): Promise<AddInSettings> {
  const settings = new Map<string, string>();
  for (const path of zip.files.filter((name) => name.startsWith(`${FOLDER}/webextension`)).sort()) {
    const part = parseXML((await zip.readText(path)) ?? "");
    const isOurs = part.querySelector("reference")?.getAttribute("id") === ADD_IN_ID;
    for (const property of part.getElementsByTagName("property")) {
      const name = property.getAttribute("name") ?? "";
      const value: unknown = (isOurs || OUR_KEYS.test(name)) && JSON.parse(property.getAttribute("value") ?? "null");
      if (typeof value === "string") settings.set(name, value);
    }
  }
  return Object.fromEntries(settings);
}

export async function addSettings(zip: ZipArchive, settings: AddInSettings): Promise<void> {
  const properties = Object.entries(settings).map(
    ([name, text]) => `<we:property name="${xmlText(name)}" value="${xmlText(JSON.stringify(text))}"/>`,
  );
  const link = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${OFFICE}/2011/relationships/${type}" Target="${target}"/>`;
  const kind = (part: string, type: string): string =>
    `<Override PartName="/${FOLDER}/${part}" ContentType="application/vnd.ms-office.${type}+xml"/>`;
  const parts = {
    "webextension1.xml":
      `<we:webextension xmlns:we="${OFFICE}/webextensions/webextension/2010/11" id="{${ADD_IN_ID.toUpperCase()}}">` +
      `<we:reference id="${ADD_IN_ID}" version="1.0.0.0" store="developer" storeType="Registry"/>` +
      `<we:alternateReferences/><we:properties>${properties.join("")}</we:properties><we:bindings/></we:webextension>`,
    "taskpanes.xml":
      `<wetp:taskpanes xmlns:wetp="${OFFICE}/webextensions/taskpanes/2010/11">` +
      `<wetp:taskpane dockstate="right" visibility="0" width="350" row="1">` +
      `<wetp:webextensionref xmlns:r="${FORMATS}/officeDocument/2006/relationships" r:id="rId1"/>` +
      `</wetp:taskpane></wetp:taskpanes>`,
    "_rels/taskpanes.xml.rels":
      `<Relationships xmlns="${FORMATS}/package/2006/relationships">` +
      `${link("rId1", "webextension", "webextension1.xml")}</Relationships>`,
  };
  for (const [name, xml] of Object.entries(parts)) await zip.write(`${FOLDER}/${name}`, DECLARATION + xml);
  const panes = link("rIdPanes", "webextensiontaskpanes", `${FOLDER}/taskpanes.xml`);
  const kinds = kind("taskpanes.xml", "webextensiontaskpanes") + kind("webextension1.xml", "webextension");
  await changePart(zip, "_rels/.rels", (xml) => xml.replace("</Relationships>", `${panes}$&`));
  await changePart(zip, "[Content_Types].xml", (xml) => xml.replace("</Types>", `${kinds}$&`));
}
