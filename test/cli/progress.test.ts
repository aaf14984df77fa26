import { progressLine } from "../../src/cli/call";

afterEach(() => jest.useRealTimers());

test.each([
  [true, "\r\x1b[KF 50%\r\x1b[KF 75%\r\x1b[K"],
  [false, "F 50%\n"],
])("progress shows after a second, and seldom in a log (terminal: %s)", (isTTY, expected) => {
  jest.useFakeTimers();
  let text = "";
  const line = progressLine("F", { isTTY, write: (part) => Boolean((text += part)) });
  for (const fraction of [0.25, 0.5, 0.75]) {
    jest.advanceTimersByTime(600);
    line.show({ fraction });
  }
  line.end();
  expect(text).toBe(expected);
});
