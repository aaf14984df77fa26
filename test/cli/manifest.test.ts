import { readFileSync } from "node:fs";
import { parseStringPromise } from "xml2js";
import { manifestFor } from "../../src/cli/manifest";

const template = readFileSync("manifest.xml", "utf8");
const functionsPoint = ({ OfficeApp }) =>
  OfficeApp.VersionOverrides[0].Hosts[0].Host[0].AllFormFactors[0].ExtensionPoint[0];

test("every address moves to the host, and there is no namespace", async () => {
  const manifest = manifestFor(template, "https://example.com/r&d/$&", undefined);
  const parsed = await parseStringPromise(manifest);
  expect(manifest).not.toMatch(/localhost/);
  expect(parsed.OfficeApp.DefaultSettings[0].SourceLocation[0].$.DefaultValue).toBe(
    "https://example.com/r&d/$&/taskpane.html",
  );
  expect(functionsPoint(parsed).Namespace).toBeUndefined();
});

test("a namespace comes last in its extension point, with its string", async () => {
  const parsed = await parseStringPromise(manifestFor(template, "https://example.com/", "num"));
  const point = functionsPoint(parsed);
  expect(Object.keys(point)).toEqual(["$", "Script", "Page", "Metadata", "Namespace"]);
  const strings = parsed.OfficeApp.VersionOverrides[0].Resources[0]["bt:ShortStrings"][0]["bt:String"];
  expect(strings).toContainEqual({ $: { id: point.Namespace[0].$.resid, DefaultValue: "NUM" } });
  expect(JSON.stringify(parsed).match(/taskpane\.html[^"]*/g)).toEqual(Array(2).fill("taskpane.html?namespace=NUM"));
});

test.each([
  ["http://example.com", undefined, /must start with https/],
  ["example.com", undefined, /must start with https/],
  ["https://example.com/taskpane.html", undefined, /is the folder/],
  ["https://example.com", "", /--namespace/],
  ["https://example.com", "HW1", /look like a cell/],
  ["https://example.com", '"/><x', /--namespace/],
])("%s with the namespace %j is refused", (url, namespace, message) => {
  expect(() => manifestFor(template, url, namespace)).toThrow(message);
});
