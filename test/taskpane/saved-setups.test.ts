import { readFileSync } from "node:fs";
import { calibratorNamed } from "../../src/taskpane/calibrate/calibrators";
import { runCalibration, type Setup } from "../../src/taskpane/calibrate/setup";
import { readSources } from "../../src/taskpane/inputs/call";
import { SetupStore, withAnchors } from "../../src/taskpane/saved/setups";
import { screens } from "../../src/taskpane/screens";
import { dropUnusedAnchors } from "../../src/taskpane/workbook/anchors";
import { spill } from "../support/sheet";
import { smallHost } from "./workbook";

// These do not load under jest, and nothing is drawn here.
jest.mock("marked", () => ({
  Marked: class {
    use() {}
  },
}));
jest.mock("@observablehq/plot", () => ({}));

// Workbooks hold this key and this format. Never change either here: add a fixture for a new version.
const KEY = "numeraire.setups";
const VERSION_1 = readFileSync(`${__dirname}/fixtures/setups-version-1.jsonl`, "utf8").trim();
const VERSION_2 = readFileSync(`${__dirname}/fixtures/setups-version-2.jsonl`, "utf8").trim();
const [FIRST] = VERSION_1.split("\n");
const RISK = VERSION_2.split("\n").find((line) => line.includes('"screen":"Risk"'))!;

const storeOf = (workbook, title) =>
  new SetupStore(
    workbook,
    KEY,
    screens.find((screen) => screen.title === title)!,
  );

const CDS = [
  ["Maturity", "Spread"],
  ["1Y", 0.0052],
  ["2Y", 0.0066],
  ["3Y", 0.0077],
  ["5Y", 0.0093],
  ["7Y", 0.0104],
  ["10Y", 0.0114],
];
const CURVE = [
  ["Maturity", "Zero"],
  ["1Y", 0.02],
  ["5Y", 0.025],
  ["10Y", 0.03],
];
const VOLS = [
  ["Expiry", "Tenor", "Vol"],
  ["1Y", "2Y", 0.0068],
  ["2Y", "1Y", 0.0071],
];

test("version 1 opens whole, and calibrates as it did", async () => {
  const { host, workbook, put, names, spills, settings } = smallHost();
  settings.set(KEY, VERSION_1);
  put("B5", CDS);
  spills.push(put("H2", CURVE));
  names.set("Vols", put("K2", VOLS));
  const opened = (await storeOf(workbook, "Calibrate").list()).map((stored) => stored.opened!);
  expect(opened.map(({ name }) => name)).toEqual(["Credit, close", "<img src=x>"]);
  expect(await storeOf(workbook, "Risk").list()).toEqual([]);

  const states = await Promise.all(opened.map(({ state }) => withAnchors(workbook, state)));
  // Their cells move, and the anchors with them.
  for (const [name, area] of names)
    if (name.startsWith("_numeraire_") && area.column === 1) names.set(name, put("B9", CDS));
  put("B5", [["moved"]]);
  const [credit, rates] = await Promise.all(
    states.map(async (state) => {
      const setup = state[state.model as string] as Setup;
      const readings = await readSources(workbook, setup.inputs);
      return runCalibration(host.engine, calibratorNamed(state.model as string)!, setup, readings);
    }),
  );
  const weighted = CDS.map((row, i) => [...row, ["Weight", 0, 1, 1, 3, 1, 1][i]]);
  expect(credit.params).toEqual(
    await spill("LMN.CALIBRATE", 0.03, weighted, "recovery=35%; fix=sigma; sigma=0.1; betaMin=0.05; betaMax=2"),
  );
  expect(rates.params).toEqual(await spill("HW1F.CALIBRATE", CURVE, VOLS, "method=bootstrap; a=2%"));
});

test("version 2 opens whole on each screen, and is saved as it was", async () => {
  const { workbook, settings } = smallHost();
  settings.set(KEY, VERSION_2);
  for (const line of VERSION_2.split("\n")) {
    const { name, screen, state } = JSON.parse(line);
    const store = storeOf(workbook, screen);
    expect(await store.list()).toEqual([{ line, name, opened: { name, state } }]);
    await store.save({ name, state });
  }
  expect(settings.get(KEY)).toBe(VERSION_2);
});

test.each(screens.filter(({ saves }) => saves))("$title opens what it holds at first", async ({ title, saves }) => {
  const store = storeOf(smallHost().workbook, title);
  const state = Object.fromEntries(saves!.map(({ key, initial }) => [key, initial]));
  expect(Object.keys(state)).toHaveLength(saves!.length);
  await store.save({ name: "Fresh", state });
  expect(await store.list()).toMatchObject([{ opened: { state } }]);
});

test("screens that save at once lose nothing", async () => {
  const { workbook, settings } = smallHost();
  await Promise.all(
    ["Risk", "Exposure", "Solve"].map((title) => storeOf(workbook, title).save({ name: "A", state: {} })),
  );
  expect(settings.get(KEY)!.split("\n")).toHaveLength(3);
});

test("only the anchors that no set-up mentions are dropped", async () => {
  const { workbook, settings, names, put } = smallHost();
  for (const name of ["_numeraire_used", "_numeraire_left", "Mine"]) names.set(name, put("A1", [[1]]));
  settings.set(KEY, '{"version":9,"somewhere":"_numeraire_used"');
  await dropUnusedAnchors(workbook, [KEY]);
  expect([...names.keys()]).toEqual(["_numeraire_used", "Mine"]);
});

test.each([
  ["damaged", FIRST.slice(0, 90)],
  ["damaged", "null"],
  ["damaged", FIRST.replace('"version":1,', "")],
  ["damaged", FIRST.replace('"rows":7', '"rows":-7')],
  ["damaged", FIRST.replace('"fixed":true', '"fixed":"no"')],
  ["damaged", FIRST.replace('"excluded"', '"exclued"')],
  ["newer", '{"version":3,"name":"Credit, close","all":["different"]}'],
  ["newer", FIRST.replace("LMN.CALIBRATE", "LATER.CALIBRATE")],
  ["newer", FIRST.replace("feller", "constructor")],
  ["newer", FIRST.replace('"cds"', '"later"')],
  ["damaged", RISK.replace('["switch","full"]', '"full"')],
  ["newer", RISK.replace("switch", "later")],
  ["newer", RISK.replace('"paths"', '"later"')],
  ["newer", RISK.replace('"methods"', '"later"')],
])("a %s set-up is reported, and outlives changes to the others (%#)", async (fault, line) => {
  const { workbook, settings } = smallHost();
  settings.set(KEY, line);
  const store = storeOf(workbook, line.includes('"Risk"') ? "Risk" : "Calibrate");
  const mine = { name: "=1+1\nmine", state: {} };
  await store.save(mine);
  const stored = await store.list();
  expect(stored).toMatchObject([{ fault }, { opened: mine }]);
  await store.delete(stored[1]);
  expect(settings.get(KEY)).toBe(line);
});
