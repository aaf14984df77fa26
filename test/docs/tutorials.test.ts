import { FormulaSheet } from "../support/formulas";
import { stepsOf, TUTORIALS, writtenAs } from "../support/tutorials";
import { typed } from "./pages";

test.each(TUTORIALS)("the tutorial %s gives what it shows", async (tutorial) => {
  const [sheet, steps] = [new FormulaSheet(), stepsOf(tutorial)];
  expect(steps.length).toBeGreaterThan(5);
  for (const { at, text, shown } of steps)
    if (text.startsWith("=")) expect(writtenAs(shown!, await sheet.enter(at, text))).toEqual(shown);
    else
      sheet.put(
        at,
        text.split("\n").map((line) => line.split("\t").map(typed)),
      );
});
