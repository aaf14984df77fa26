import { setImmediate } from "node:timers/promises";
import { usesDates1904 } from "../../src/addin/date-system";
import { invoke } from "../../src/addin/invoke";

beforeAll(() => Object.assign(globalThis, { CustomFunctions: { Error: class extends Error {}, ErrorCode: {} } }));

test.each([1, "soon"])("a call on %j leaves no handler for the runtime to keep", async (maturity) => {
  const invocation = { onCanceled: undefined };
  const result = invoke("CURVE.DF", [[[0.03]], [[maturity]], invocation]);
  expect(invocation.onCanceled).toBeInstanceOf(Function);
  await Promise.allSettled([result]);
  expect(invocation.onCanceled).toBeUndefined();
});

test("a call that may have dates is refused while Excel will not say how it counts them", async () => {
  const Error = class extends globalThis.Error {
    constructor(_, message) {
      super(message);
    }
  };
  const run = () => Promise.reject(new globalThis.Error("busy"));
  Object.assign(globalThis, { Excel: { run }, CustomFunctions: { Error, ErrorCode: {} } });
  await expect(invoke("DATES.ADD", [[[46083]], [["1W"]], {}])).rejects.toThrow("which date system");
  expect(await invoke("CURVE.DF", [[[0]], [[1]], {}])).toEqual([[1]]);
});

describe("the date system", () => {
  const host = { is1904: false, requests: 0, delay: Promise.resolve() };
  async function run(_, work) {
    host.requests++;
    const day = { value: host.is1904 ? 35_064 : 36_526, load: () => day };
    return work({ workbook: { functions: { date: () => day } }, sync: () => host.delay });
  }
  beforeEach(() => {
    Object.assign(host, { is1904: false, requests: 0 });
    Object.assign(globalThis, { Excel: { run } });
  });

  test("counts as soon as it is switched", async () => {
    // The serial is a Tuesday from 1900, and a Monday from 1904.
    const dayBefore = () => invoke("DATES.ADD", [[[44621]], [["-1D"]], {}]);
    expect(await dayBefore()).toEqual([[44620]]);
    host.is1904 = true;
    expect(await dayBefore()).toEqual([[44618]]);
  });

  test("is not taken from a request that was sent before the question, and those who wait share the next", async () => {
    let answer;
    host.delay = new Promise((resolve) => (answer = resolve));
    const early = usesDates1904();
    await setImmediate();
    host.is1904 = true;
    const late = Array.from({ length: 100 }, usesDates1904);
    answer();
    expect([await early, await Promise.all(late), host.requests]).toEqual([false, Array(100).fill(true), 2]);
  });

  test("is not taken from an earlier answer when Excel refuses", async () => {
    await usesDates1904();
    Object.assign(globalThis, { Excel: { run: () => Promise.reject(new Error("busy")) } });
    await expect(usesDates1904()).rejects.toThrow("which date system");
  });
});
