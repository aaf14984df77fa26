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
