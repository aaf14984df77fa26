import { fieldsOf, functionOf } from "../../src/taskpane/calibrate/calibrator";
import { calibratorNamed, calibrators } from "../../src/taskpane/calibrate/calibrators";
import { besidePrevious, summariseFit } from "../../src/taskpane/calibrate/figures";
import { chartPoints, labelsInOrder } from "../../src/taskpane/calibrate/fit-points";
import { allOptions, EMPTY_SETUP, runCalibration, type Setup } from "../../src/taskpane/calibrate/setup";
import { plotColumns } from "../../src/taskpane/functions/plot-columns";
import { optionsText, readSources } from "../../src/taskpane/inputs/call";
import { understand } from "../../src/taskpane/inputs/understand";
import { catalogue } from "../../src/worksheet/catalogue";
import { smallHost } from "./workbook";

/** Runs the calibrator on its function's own example, or on `args`. */
async function run(name: string, args?: unknown[], more: Partial<Setup> = {}) {
  const calibrator = calibratorNamed(name)!;
  const { host, put } = smallHost();
  const { argumentNames, example } = functionOf(calibrator);
  const [inputs, options] = [{}, {}];
  (args ?? example).forEach((cells, i) => {
    if (cells === null) return;
    if (argumentNames[i] !== "options")
      inputs[argumentNames[i]] = put(`A${1 + 100 * i}`, Array.isArray(cells) ? cells : [[cells]]);
    else for (const [, key, value] of String(cells ?? "").matchAll(/(\w+)=([^;]+)/g)) options[key] = value;
  });
  const setup = { ...EMPTY_SETUP, inputs, options, ...more };
  const calibration = await runCalibration(host.engine, calibrator, setup, await readSources(host.workbook, inputs));
  const points = calibrator.fit ? chartPoints(calibration, calibrator.fit) : [];
  return { calibrator, calibration, points, summary: summariseFit(calibration) };
}

test.each(calibrators.map(({ functionName }) => functionName))("%s is described truly", async (name) => {
  const { calibrator, calibration, points, summary } = await run(name);
  const { argumentNames } = functionOf(calibrator);
  expect(argumentNames).toEqual(expect.arrayContaining(Object.keys(calibrator.inputs)));
  for (const option of calibrator.mainOptions ?? []) expect(fieldsOf(calibrator)[option].reader.choices).toBeDefined();
  for (const understood of Object.values(understand(calibration.call, calibrator.inputs)))
    if (understood) expect(understood).toMatchObject({ summary: expect.not.stringMatching(/undefined|NaN|object/) });
  expect(summary.figures.size + (summary.body?.length ?? 0)).toBeGreaterThan(1);
  if (calibrator.plot) expect(plotColumns(calibration.plotted!)!.up).toHaveLength(calibration.plotted![0].length - 1);
  if (!calibrator.fit) return;
  expect(calibration.fitProblem).toBeUndefined();
  // Every quote has a place of its own in the heat map.
  expect(new Set(points.map(({ line, label }) => `${line} ${label}`)).size).toBe(calibration.fit!.length - 1);
  for (const { label, position, market, model } of points) {
    expect(label).not.toBe("");
    expect(Number(position) + market + model).not.toBeNaN();
  }
});

test("every function that calibrates is in the pane", () => {
  const names = catalogue
    .map(({ name }) => name)
    .filter((name) => /\.(CALIBRATE|BOOTSTRAP|FIT|STRIP|INDEXADJUST)$/.test(name));
  expect(names.filter((name) => !calibratorNamed(name))).toEqual([]);
});

const GRID = [
  ["Expiry", "2Y", "10Y", "6M"],
  ["1Y", 0.0062, 0.0071, 0.006],
  ["3Y", 0.0069, null, 0.0066],
];

test("a grid is understood, with its hole, and drawn by expiry", async () => {
  const { calibrator, calibration, points } = await run("HW1F.CALIBRATE", [0.03, GRID], {
    quotes: { "3Yx2Y": { excluded: true } },
  });
  expect(understand(calibration.call, calibrator.inputs)).toMatchObject({
    curve: { summary: "Flat at 3%" },
    vols: { summary: "5 quotes on 2 expiries × 3 tenors, normal vols", holes: [{ row: 2, column: 2 }] },
  });
  expect(labelsInOrder(points)).toEqual(["6M", "2Y", "10Y"]);
  expect(points.filter(({ isLeftOut }) => isLeftOut)).toMatchObject([
    { line: "3Y", label: "2Y", market: expect.closeTo(0.0069, 12) },
  ]);
});

test("co-terminals are one line, and a dated bootstrap's rows are a table", async () => {
  const curve = [
    ["Valuation date", "2026-03-02"],
    ["Maturity", "Zero"],
    ["10Y", 0.03],
  ];
  const { points, summary } = await run("HW1F.CALIBRATE", [curve, 0.007, "method=bootstrap; expiry=1Y; tenor=3Y"]);
  expect(points).toMatchObject(new Array(3).fill({ line: "", axisName: "Expiry" }));
  expect([...summary.figures.keys()]).toEqual(["a", "RMSE", "Max error"]);
  expect(summary.body).toHaveLength(4);
});

test("the verdict comes from a Status row, a Status column or the errors", async () => {
  const bounded = await run("HW1F.CALIBRATE", [0.03, GRID], { parameters: { sigma: { max: "0.005" } } });
  expect(bounded.summary.isGood).toBe(false);
  expect(bounded.summary.boundsHit.get("sigma")).toBe("upper");
  expect((await run("CDS.BOOTSTRAP")).summary).toMatchObject({ isGood: true, status: "every quote is repriced" });
  expect((await run("CURVE.FIT")).summary.figures.get("Model")).toBe("ns");
  expect((await run("CDO.BASECORR")).summary.isGood).toBe(true);
  const tranches = [
    ["Attach", "Detach", "Spread", "Upfront"],
    [0, 0.03, "500bp", 0.245],
    [0.03, 0.06, "3000bp", 0],
  ];
  expect((await run("CDO.BASECORR", [0.04, "37bp", 5, tranches])).summary).toMatchObject({
    isGood: false,
    status: "1 of 2 rows to check",
    remarks: [expect.stringMatching(/^Detach 6.00%: no solution/)],
  });
});

test("parameters that the chosen model lacks are kept, but not sent", () => {
  const setup = {
    ...EMPTY_SETUP,
    parameters: { beta0: { start: "3%", fixed: true }, beta3: { start: "1%", fixed: true } },
  };
  const optionsFor = (model) =>
    optionsText(Object.entries(allOptions(calibratorNamed("CURVE.FIT")!, { ...setup, options: { model } })));
  expect(optionsFor("ns")).toBe("model=ns; fix=beta0; beta0=3%");
  expect(optionsFor("nss")).toBe("model=nss; fix=beta0,beta3; beta0=3%; beta3=1%");
});

test("the previous run's column is matched row by row", () => {
  const header = ["Expiry", "Strike", "Vol", "Status"];
  const body = [header, [1, 0.02, 61, "ok"], [1, 0.03, 62, "ok"]];
  expect(besidePrevious(body, [header, [1, 0.03, 60, "ok"]], "Vol")).toEqual([
    ["Expiry", "Strike", "Vol", "Previous", "Status"],
    [1, 0.02, 61, "", "ok"],
    [1, 0.03, 62, 60, "ok"],
  ]);
});

test("a history of CDS quotes is understood, and drawn by date", async () => {
  const history = [
    ["Date", "1Y", "3Y", "5Y"],
    ...[0, 1, 2].map((i) => [46000 + i, 0.005 + i / 1e4, 0.007 + i / 1e4, 0.009]),
  ];
  const { calibrator, calibration, points } = await run("LMN.CALIBRATE", [0.03, history]);
  expect(understand(calibration.call, calibrator.inputs).cds?.summary).toBe("A history of quotes, 4 rows × 4 columns");
  expect(new Set(points.map(({ line }) => line))).toEqual(new Set(["2025-12-09", "2025-12-10", "2025-12-11"]));
});

test("the hybrid model has a line for each factor, in its own kind of volatility", async () => {
  const quotes = { "EURUSD.1Y": { excluded: true } };
  const { calibrator, calibration, points, summary } = await run("HYBRID.CALIBRATE", undefined, { quotes });
  expect(points.map(({ line, label, isLeftOut }) => [line, label, isLeftOut])).toEqual([
    ["SOFR", "5Y", false],
    ["ESTR", "5Y", false],
    ["EURUSD", "1Y", true],
    ["EURUSD", "5Y", false],
  ]);
  expect(Math.abs(points[2].error)).toBeGreaterThan(0.001);
  expect(summary.figures.get("Max error")).toBe("0 bp");
  const quotingOf = (line) => calibrator.fit!.quotingOf!(line, calibration.call.readings);
  expect(["ESTR", "EURUSD"].map(quotingOf)).toEqual([undefined, { quoted: "Lognormal vol", unit: "%" }]);
});
