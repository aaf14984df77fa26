import { readFileSync } from "node:fs";
import { parseStringPromise } from "xml2js";
import { manifestFor } from "../../src/cli/manifest";

const template = readFileSync("manifest.xml", "utf8");
const functionsPoint = ({ OfficeApp }) =>
  OfficeApp.VersionOverrides[0].Hosts[0].Host[0].AllFormFactors[0].ExtensionPoint[0];

test("every address moves to the host, and there is no namespace", async () => {
  const manifest = manifestFor(template, "0.1.0", { url: "https://example.com/r&d/$&" });
  const parsed = await parseStringPromise(manifest);
  expect(manifest).not.toMatch(/localhost/);
  expect(parsed.OfficeApp.DefaultSettings[0].SourceLocation[0].$.DefaultValue).toBe(
    "https://example.com/r&d/$&/taskpane.html",
  );
  expect(functionsPoint(parsed).Namespace).toBeUndefined();
});

test("a namespace comes last in its extension point, with its string", async () => {
  const parsed = await parseStringPromise(
    manifestFor(template, "0.1.0", { url: "https://example.com/", namespace: "num" }),
  );
  const point = functionsPoint(parsed);
  expect(Object.keys(point)).toEqual(["$", "Script", "Page", "Metadata", "Namespace"]);
  const strings = parsed.OfficeApp.VersionOverrides[0].Resources[0]["bt:ShortStrings"][0]["bt:String"];
  expect(strings).toContainEqual({ $: { id: point.Namespace[0].$.resid, DefaultValue: "NUM" } });
  expect(JSON.stringify(parsed).match(/taskpane\.html[^"]*/g)).toEqual(Array(2).fill("taskpane.html?namespace=NUM"));
});

test("each address has an Id of its own, and each release and revision a higher version", async () => {
  const deployed = async (release, deployment) => {
    const { Id, Version } = (await parseStringPromise(manifestFor(template, release, deployment))).OfficeApp;
    return [...Id, ...Version];
  };
  // From Python's uuid.uuid5, in the namespace of the packaged Id.
  const id = "739c1bfa-3bd4-579e-b876-9e76d24973ba";
  expect(await deployed("0.1.0", { url: "https://example.com/a" })).toEqual([id, "1.1.0.0"]);
  expect(await deployed("2.3.4-rc.1", { url: "https://EXAMPLE.com/a/", revision: 7 })).toEqual([id, "3.3.4.7"]);
  expect((await deployed("0.1.0", { url: "https://example.com/b" }))[0]).not.toBe(id);
  expect((await deployed("0.1.0", { url: "https://example.com/b", id }))[0]).toBe(id);
  expect(template).toContain((await deployed("0.1.0", { url: "https://localhost:3000" }))[0]);
  await expect(deployed("0.1.0", { url: "https://example.com", id: "<x>" })).rejects.toThrow("--id");
});

test.each([
  ["http://example.com", undefined, /must start with https/],
  ["example.com", undefined, /must start with https/],
  ["https://example.com/taskpane.html", undefined, /is the folder/],
  ["https://example.com", "", /--namespace/],
  ["https://example.com", "HW1", /look like a cell/],
  ["https://example.com", '"/><x', /--namespace/],
])("%s with the namespace %j is refused", (url, namespace, message) => {
  expect(() => manifestFor(template, "0.1.0", { url, namespace })).toThrow(message);
});
