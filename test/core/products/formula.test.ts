import fc from "fast-check";
import { BadInput } from "../../../src/core/errors";
import { expand } from "../../../src/core/products/expression";
import { formulaValue, substituted, summands, variable } from "../../../src/core/products/formula/formula";
import { parseFormula } from "../../../src/core/products/formula/parser";
import { asExpression } from "../../../src/core/products/formula/piecewise";

const valueOf = (text: string, rate = 0.03) => formulaValue(parseFormula(text), () => rate);

test.each([
  ["-2^2", 4],
  ["2^3^2", 64],
  ["2^-1", 0.5],
  ["=1-2-3", -4],
  ["1+2*3<7", 0],
  ["(1+1)%", 0.02],
  ["1.1%", 0.011],
  ["25 BP", 0.0025],
  ["if(rate>=3%; 4,5%; 1/0)", 0.045],
  ["AND(1, 2, 0)+OR(0, 3)+NOT(0)+AND(5)", 3],
  ["MAX(1, 5, 2)-MIN(4, 3)+ABS(−2)", 4],
  ["1" + "+1".repeat(4000), 4001],
  ["(".repeat(64) + "1" + ")".repeat(64), 1],
])("formula %# has Excel's value", (text, value) => expect(valueOf(text)).toBe(value));

test.each([
  ["MAX(CSM10Y, 1%)", /"CSM10Y" at position 5.*CMS10Y/],
  ["MAX(RATE-1%, 0))+2%", /position 16/],
  ["MAX(RATE, 0", /ends too soon, at position 12.*position 4/],
  ["1,5*RATE", /position 2.*point/],
  ["1/(RATE-3%)", /divides by zero at position 2/],
  ["IF(1)", /IF at position 1/],
  ["RANGE(PREV, 0, 1)", /PREV at position 7/],
  ["constructor(1)", /not a known name/],
  ["(".repeat(65) + "1" + ")".repeat(65), /limit of 64 levels/],
  ["1" + "+1".repeat(4096), /limit of 8,192/],
])("formula %# is refused", (text, message) => expect(() => valueOf(text)).toThrow(message));

test("any text is a formula or is refused with a position", () => {
  const words = "RATE N CMS2Y IF MAX RANGE ABS ( ( ) ) , ; + - * / ^ < >= = % bp 1 0 2,5 .5 1e999 € __proto__".split(
    " ",
  );
  const texts = fc.array(fc.oneof({ arbitrary: fc.constantFrom(...words), weight: 9 }, fc.string()), { maxLength: 9 });
  fc.assert(
    fc.property(texts, (parts) => {
      let outcome: unknown;
      try {
        outcome = valueOf(parts.join(" "));
      } catch (error) {
        outcome = error;
      }
      return outcome instanceof BadInput ? /position \d/.test(outcome.message) : Number.isFinite(outcome);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("a formula keeps its value when it is simplified, split into summands, or turned into caplets", () => {
  const { text } = fc.letrec<{ text: string }>((tie) => ({
    text: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("RATE", "RATE", "1%", "3%", "4.5%", "0"),
      fc
        .tuple(
          fc.constantFrom("(a+b)", "(a-2*b)", "MIN(a,b)", "MAX(a,b)", "ABS(a-b)/4", "IF(a>b,c,a)", "-a*(b<=c)"),
          ...[0, 1, 2].map(() => tie("text")),
        )
        .map(([form, ...parts]) => form.replace(/[abc]/g, (letter) => parts["abc".indexOf(letter)])),
    ),
  }));
  fc.assert(
    fc.property(text, (typed) => {
      const formula = substituted(parseFormula(typed), variable);
      const { level, gearing, kinks } = expand(asExpression(formula)!, 1);
      for (const rate of [-0.01371, 0.01713, 0.03377, 0.0719]) {
        const options = kinks.map(({ weight, strike, side, isDigital }) =>
          side * (rate - strike) > 0 ? weight * (isDigital ? 1 : side * (rate - strike)) : 0,
        );
        const parts = summands(formula).map((part) => part.weight * formulaValue(part.formula, () => rate));
        for (const terms of [[level, gearing * rate, ...options], parts])
          expect(terms.reduce((sum, term) => sum + term, 0)).toBeCloseTo(valueOf(typed, rate), 12);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
