import { FormulaSheet } from "../support/formulas";
import { stepsOf, TUTORIALS, writtenAs } from "../support/tutorials";
import { pageText, typed } from "./pages";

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

test.each(TUTORIALS)("every formula in the tutorial %s is one of its steps", (tutorial) => {
  const calls = (text) => text.match(/\b[A-Z][A-Z\d]*\.[A-Z]+\(/g);
  const steps = stepsOf(tutorial).map(({ text }) => text);
  expect(calls(pageText(`docs/tutorials/${tutorial}.md`))).toEqual(calls(steps.join("\n")));
});
