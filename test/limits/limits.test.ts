import { spawnSync } from "node:child_process";
import { GUARDS, LIMITS } from "../../src/cells/limits";
import { count } from "../../src/core/format";
import { refusal } from "../support/sheet";
import { bundled } from "../support/workers";
import { CASES } from "./cases";
import { column, spreads, trades } from "./tables";

/** These are refused as a cell is read, in words of their own. */
const WORDS = { text: "limit of 32,767 characters", scenarioSteps: "limit. Enter a number of steps up to 10,000" };

/** The cap that counts is on CPU time. This one only ends a child that hangs. */
const PATIENCE_MS = 600_000;

describe("in a heap of 512 MB", () => {
  const tries = new Map();
  let stderr: string;

  beforeAll(() => {
    const input = bundled(require.resolve("./try-all.ts"));
    const child = spawnSync(process.execPath, ["--max-old-space-size=512"], {
      input,
      encoding: "utf8",
      timeout: PATIENCE_MS,
    });
    stderr = child.stderr;
    for (const line of child.stdout.split("\n").filter(Boolean)) tries.set(JSON.parse(line).key, JSON.parse(line));
  }, PATIENCE_MS);

  test("nothing breaks down", () => expect(stderr).toBe(""));

  test.each(Object.entries({ ...LIMITS, ...GUARDS }))(
    "a call past %s is refused at once, by that limit",
    (key, { most, of }) => {
      expect(Object.keys(CASES)).toContain(key);
      const { ending, isPrompt } = tries.get(key);
      expect(ending).toMatch(/^#VALUE! \w+.*: /);
      expect(ending).toContain(WORDS[key] ?? `limit of ${count(most)} ${of}.`);
      expect(isPrompt).toBe(true);
    },
  );
});

test("every case has its limit", () =>
  expect(Object.keys({ ...LIMITS, ...GUARDS })).toEqual(expect.arrayContaining(Object.keys(CASES))));

test.each([
  ["HW1F.SWAPTION", [[0.03, 0.01]], "method=tree"],
  [
    "SHORTRATE.SWAPTION",
    [
      ["Model", "BK"],
      ["a", 0.1],
      ["sigma", 0.2],
    ],
    null,
  ],
])("%s on a lattice takes no more prices than a Bermudan", async (name, params, options) => {
  const strikes = column(GUARDS.latticePrices.most + 1, () => 0.03);
  expect(await refusal(name, 0.03, params, "1Y", "5Y", strikes, options)).toContain(GUARDS.latticePrices.of);
});

test("limits that several functions share hold in each", async () => {
  const long = [0.03, trades(10_000, () => "100Y"), [[0.03, 0.01]]];
  expect(await refusal("XVA.EXPOSURE", ...long, "frequency=1M")).toContain(GUARDS.bookPeriods.of);
  expect(await refusal("XVA.CVA", ...long, 0.01, "frequency=1M")).toContain(GUARDS.bookPeriods.of);
  expect(await refusal("LMN.CALIBRATE", 0.03, spreads(101))).toContain(GUARDS.cdsQuotes.of);
});
