// Every call of a function in the manual is either a formula, which is run, or the function's own signature.
// The tutorials have a test of their own, and the reference's formulas are run when it is written.
import { catalogue } from "../../src/worksheet/catalogue";
import { signatureOf } from "../../src/worksheet/define";
import { currencyHistory } from "../../src/worksheet/esg/examples/currency-history";
import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import { FormulaSheet } from "../support/formulas";
import { writtenAs } from "../support/tutorials";
import { blocksOf, codeIn, GUIDES, pageText, tableIn, typed } from "./pages";

const WEEKS = 36;
/** The example sheets' histories, which are too long to print. A page calls `zeroRates` by the name `ZeroRates`. */
const HISTORIES = Object.fromEntries(
  Object.entries({ ...quoteHistory(WEEKS), ...currencyHistory(WEEKS) }).map(([name, rows]) => [
    name[0].toUpperCase() + name.slice(1),
    rows,
  ]),
);

/** The outermost calls in some code. A word before one on its line, as in `Model  =ESG.FIT(…)`, names its result. */
function callsIn(code) {
  const calls = [];
  const opening = /(?:^ *(\w+) +)?(=?)\b([A-Z][A-Z\d]*\.[A-Z]+\()/gm;
  for (let found; (found = opening.exec(code));) {
    const [, name, equals, start] = found;
    let [call, depth] = [start, 1];
    for (const [part] of code.slice(opening.lastIndex).matchAll(/"[^"]*"|[^]/g)) {
      call += part;
      depth += { "(": 1, ")": -1 }[part] ?? 0;
      if (depth === 0) break;
    }
    opening.lastIndex += call.length - start.length;
    calls.push({ name, call, isFormula: equals === "=" });
  }
  return calls;
}

/** A signature may end early, in an ellipsis. */
function isSignature(call) {
  const description = catalogue.find(({ name }) => call.startsWith(`${name}(`));
  return description !== undefined && signatureOf(description).replaceAll("*", "").startsWith(call.split("…")[0]);
}

/** What the blocks after a formula say of it: `It gives 1.25%`, or `It gives:` and the first rows of a table. */
function shownIn([next, afterNext]) {
  const figure = /^It gives (-?[\d,.]*\d%?)/.exec(next?.text)?.[1];
  return figure ? [[figure]] : /^It gives.*:$/.test(next?.text) ? tableIn(afterNext.text) : undefined;
}

/** A table is a named range if the paragraph before it says "named `Quotes`". */
async function faultsIn(text) {
  const [blocks, names, faults] = [blocksOf(text), { ...HISTORIES }, []];
  const sheet = new FormulaSheet(names);
  for (const [i, block] of blocks.entries()) {
    const range = /named `(\w+)`/.exec(blocks[i - 1]?.text)?.[1];
    if (range && block.text.startsWith("|")) names[range] = tableIn(block.text).map((row) => row.map(typed));

    const prose = block.isCode ? "" : block.text.replace(/`[^`]*`/g, "");
    faults.push(...(prose.match(/=[A-Z][A-Z\d]*\.[A-Z]+/g) ?? []).map((start) => `${start} is not set as code`));

    const calls = codeIn(block).flatMap(callsIn);
    for (const each of calls.filter(({ call, isFormula }) => isFormula || !isSignature(call))) {
      try {
        const result = await sheet.evaluate(`=${each.call}`);
        if (each.name) names[each.name] = result;
        const shown = block.isCode && each === calls.at(-1) && shownIn(blocks.slice(i + 1));
        if (shown && String(writtenAs(shown, result)) !== String(shown))
          faults.push(`${each.call} gives ${writtenAs(shown, result).join("; ")}`);
      } catch (error) {
        faults.push(`${each.call}: ${error.message}`);
      }
    }
  }
  return faults;
}

test.each(GUIDES)("the formulas of %s calculate, and give what it says", async (path) => {
  expect(await faultsIn(pageText(path))).toEqual([]);
});

const RATES = "A table named `Rates`:\n\n| Maturity | Zero |\n| --- | --- |\n| 1Y | 2% |\n\n";

test.each([
  ["in a table", "| To | Use |\n| --- | --- |\n| Discount | `CURVE.DF(3%, PART)` |", "1", '"soon"'],
  ["inside a sentence", "Type `=CURVE.DF(3%, PART)` there.", "1", "Nowhere"],
  ["in a fenced block", "```\n=CURVE.DF(3%, 1)\n\n=CURVE.DF(3%,\n  PART)\n```", "1", ""],
  ["outside code", "Type PART there.", "`=CURVE.DF(3%, 1)`", "=CURVE.DF(3%, 1)"],
  ["in a signature", "`CURVE.DF(curve, PART)`", "maturity", "time"],
  ["in a figure", `${RATES}    Year  =CURVE.DF(0, 5)\n    =CURVE.DF(Rates, Year)\n\nIt gives PART.`, "0.98", "0.99"],
  ["in a table of results", "    =CURVE.DF(0, {1;2})\n\nIt gives:\n\n| 1 |\n| --- |\n| PART |", "1", "2"],
])("a fault %s is found", async (_, page, right, wrong) => {
  expect(await faultsIn(page.replaceAll("PART", right))).toEqual([]);
  expect(await faultsIn(page.replaceAll("PART", wrong))).toHaveLength(1);
});
