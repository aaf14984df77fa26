import { readFileSync } from "node:fs";
import { calibratorNamed } from "../../src/taskpane/calibrate/calibrators";
import { deleteSetup, onCurrentSheets, saveSetup, storedSetups } from "../../src/taskpane/calibrate/saved-setups";
import { EMPTY_SETUP, runCalibration } from "../../src/taskpane/calibrate/setup";
import { spill } from "../support/sheet";
import { smallHost } from "./workbook";

// Workbooks hold this key and this format. Never change either here: add a fixture for a new version.
const KEY = "numeraire.setups";
const VERSION_1 = readFileSync(`${__dirname}/fixtures/setups-version-1.jsonl`, "utf8").trim();
const [FIRST] = VERSION_1.split("\n");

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
  const opened = (await storedSetups(workbook)).map((stored) => stored.opened!);
  expect(opened.map(({ name }) => name)).toEqual(["Credit, close", "<img src=x>"]);

  const [credit, rates] = await Promise.all(
    opened.map(async ({ calibrator, setup }) =>
      runCalibration(host, calibrator, await onCurrentSheets(workbook, setup)),
    ),
  );
  const weighted = CDS.map((row, i) => [...row, ["Weight", 0, 1, 1, 3, 1, 1][i]]);
  expect(credit.params).toEqual(
    await spill("LMN.CALIBRATE", 0.03, weighted, "recovery=35%; fix=sigma; sigma=0.1; betaMin=0.05; betaMax=2"),
  );
  expect(rates.params).toEqual(await spill("HW1F.CALIBRATE", CURVE, VOLS, "method=bootstrap; a=2%"));
});

test("saving what was opened gives the same data", async () => {
  const { workbook, settings } = smallHost();
  settings.set(KEY, VERSION_1);
  for (const { opened } of await storedSetups(workbook)) await saveSetup(workbook, opened!);
  expect(settings.get(KEY)).toBe(VERSION_1);
});

test.each([
  ["damaged", FIRST.slice(0, 90)],
  ["damaged", "null"],
  ["damaged", FIRST.replace('"version":1,', "")],
  ["damaged", FIRST.replace('"rows":7', '"rows":-7')],
  ["damaged", FIRST.replace('"fixed":true', '"fixed":"no"')],
  ["damaged", FIRST.replace('"excluded"', '"exclued"')],
  ["newer", '{"version":2,"name":"Credit, close","all":["different"]}'],
  ["newer", FIRST.replace("LMN.CALIBRATE", "LATER.CALIBRATE")],
  ["newer", FIRST.replace("feller", "constructor")],
  ["newer", FIRST.replace('"cds"', '"later"')],
])("a %s set-up is reported, and outlives changes to the others (%#)", async (fault, line) => {
  const { workbook, settings } = smallHost();
  settings.set(KEY, line);
  const mine = { name: "=1+1\nmine", calibrator: calibratorNamed("CURVE.FIT")!, setup: EMPTY_SETUP };
  await saveSetup(workbook, mine);
  const stored = await storedSetups(workbook);
  expect(stored).toMatchObject([{ fault }, { opened: mine }]);
  if (stored[0].name)
    await expect(saveSetup(workbook, { ...mine, name: "credit, CLOSE" })).rejects.toThrow("another name");
  await deleteSetup(workbook, stored[1]);
  expect(settings.get(KEY)).toBe(line);
});
