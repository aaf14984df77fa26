import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseStringPromise } from "xml2js";

const text = readFileSync("manifest.xml", "utf8");
const overrides = async () => (await parseStringPromise(text)).OfficeApp.VersionOverrides[0];

test("Microsoft's reader takes it for an Excel task pane add-in", () => {
  // It does not load under jest.
  const script = `require("office-addin-manifest").OfficeAddinManifest.readManifestFile("manifest.xml")
    .then((info) => console.log(JSON.stringify(info)))`;
  expect(JSON.parse(execFileSync(process.execPath, ["-e", script], { encoding: "utf8" }))).toMatchObject({
    displayName: "Numeraire",
    hosts: ["Workbook"],
    officeAppType: "TaskPaneApp",
    id: expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/),
  });
});

test("formulas, the button and the pane share one runtime, and there is no namespace", async () => {
  const host = (await overrides()).Hosts[0].Host[0];
  const functions = host.AllFormFactors[0].ExtensionPoint[0];
  const desktop = host.DesktopFormFactor[0];
  const button = desktop.ExtensionPoint[0].OfficeTab[0].Group[0].Control[0];
  const pages = [functions.Page[0].SourceLocation[0], desktop.FunctionFile[0], button.Action[0].SourceLocation[0]];
  for (const page of pages) expect(host.Runtimes[0].Runtime[0].$).toEqual({ resid: page.$.resid, lifetime: "long" });
  expect(text).toContain(`<Set Name="SharedRuntime"`);
  expect(text).not.toMatch(/<Namespace|<EquivalentAddins/);
});

test("the cell's menu runs an action that the page registers", async () => {
  const [menu] = (await overrides()).Hosts[0].Host[0].DesktopFormFactor[0].ExtensionPoint[1].OfficeMenu;
  expect(menu.$.id).toBe("ContextMenuCell");
  const [action] = menu.Control[0].Action[0].FunctionName;
  expect(readFileSync("src/taskpane/excel/main.ts", "utf8")).toContain(`Office.actions.associate("${action}"`);
});

test("every resource that is named exists, and every one is used", () => {
  const all = (pattern) => new Set([...text.matchAll(pattern)].map(([, id]) => id));
  expect(all(/resid="([^"]+)"/g)).toEqual(all(/<bt:\w+ id="([^"]+)"/g));
});

test("the icons are PNG files of the sizes they claim", () => {
  const icons = [...text.matchAll(/assets\/icon-(\d+)\.png/g)];
  expect(new Set(icons.map(([, size]) => size))).toEqual(new Set(["16", "32", "64", "80"]));
  for (const [path, size] of icons) {
    const png = readFileSync(path);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", +size, +size]);
  }
});
