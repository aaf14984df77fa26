import { count } from "../../src/core/format";

test.each([0, 7, 999, 1000, -123_456, 2_000_001, 1234.5678, 2e11])("%d is counted as in American English", (value) => {
  expect(count(value)).toBe(value.toLocaleString("en-US"));
});
