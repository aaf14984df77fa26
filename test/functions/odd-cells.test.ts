import fc from "fast-check";
import { catalogue } from "../../src/functions/catalogue";
import { Engine } from "../../src/runtime/engine";

const engine = new Engine(catalogue);
const oddCell = fc.constantFrom(
  ...[
    null,
    "",
    0,
    -1,
    1,
    0.5,
    1e-300,
    -1e-9,
    1e300,
    999,
    46000,
    true,
    "#REF!",
    "text",
    "0%",
    "-5Y",
    "1D",
    "ATM",
    "=1",
    "9999%",
  ],
);

/** The argument, whole or with one cell made odd, or turned, or cut, or an odd cell in its place. */
function spoilt(argument) {
  if (!Array.isArray(argument))
    return fc.oneof(oddCell, fc.array(fc.tuple(oddCell, oddCell), { minLength: 1, maxLength: 2 }));
  const withCell = fc
    .tuple(fc.nat(argument.length - 1), fc.nat(argument[0].length - 1), oddCell)
    .map(([r, c, cell]) => argument.with(r, argument[r].with(c, cell)));
  const turned = argument[0].map((_, c) => argument.map((row) => row[c]));
  const reshaped = fc.constantFrom(
    turned,
    argument.slice(1),
    argument.slice(0, 1),
    argument.map((row) => row.slice(1)),
  );
  return fc.oneof(withCell, withCell, withCell, reshaped, oddCell);
}

test.each(catalogue.map((description) => [description.name, description]))(
  "%s gives finite cells or a message that names an argument",
  async (name, { example, argumentNames, heavy }) => {
    const change = fc.nat(argumentNames.length - 1).chain((i) => fc.tuple(fc.constant(i), spoilt(example[i])));
    const property = fc.asyncProperty(change, async ([i, argument]) => {
      const { spill, error } = await engine.call(name, Object.assign([...example], { [i]: argument })).outcome;
      if (error) expect(error.message).toMatch(new RegExp(`^(${argumentNames.join("|")}|result)\\b.*: \\S`));
      else for (const cell of spill.flat()) expect(typeof cell !== "number" || Number.isFinite(cell)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: heavy ? 60 : 300 });
  },
);
