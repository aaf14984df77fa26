import { date } from "../../src/cells/times";

// Excel's serial for 5 February 2030.
const SERIAL = 47519;

test.each([
  "5 Feb 2030",
  "05-FEB-2030",
  "05feb2030",
  "February 5th, 2030",
  "Tuesday, February 5, 2030",
  "2030-Feb-05",
  "2030/2/5",
  "2030-02-05T23:30:00+01:00",
  "20300205",
  20300205,
])("%s is read", (cell) => expect(date.read(cell)).toBe(SERIAL));

test.each([
  ["05-Feb-30", /century is never guessed/],
  ["05/02/2030", /never guessed/],
  ["30 Feb 2030", /no such day/],
  [20300230, /no such day/],
  ["5 Fbr 2030", /cannot read/],
])("%s is refused", (cell, message) => expect(() => date.read(cell)).toThrow(message));
