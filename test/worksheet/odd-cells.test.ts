import fc from "fast-check";
import { catalogue } from "../../src/worksheet/catalogue";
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

/** The example's options, with one more that is odd, or is any of its choices. */
function spoiltOptions(fields, given) {
  return fc.constantFrom(...Object.keys(fields)).chain((name) => {
    const others = typeof given === "string" ? given.replace(new RegExp(`\\b${name}=[^;]*`, "i"), "") : "";
    const { choices } = fields[name].reader;
    return (choices ? fc.constantFrom(...choices) : oddCell).map((value) => `${others}; ${name}=${value}`);
  });
}

/** Far above any honest call here, so that only one that would not end is cancelled. */
const PATIENCE_MS = 30_000;

test.each(catalogue.map((description) => [description.name, description]))(
  "%s ends, with finite cells or a message that names an argument",
  async (name, { example, argumentNames, arguments: args, heavy }) => {
    const changes = argumentNames.map((argumentName, i) => {
      const { options } = args[argumentName];
      const arbitrary = fc.tuple(
        fc.constant(i),
        options
          ? fc.oneof(spoilt(example[i]), { arbitrary: spoiltOptions(options, example[i]), weight: 5 })
          : spoilt(example[i]),
      );
      return { arbitrary, weight: options ? 2 : 1 };
    });
    const property = fc.asyncProperty(fc.oneof(...changes), async ([i, argument]) => {
      const call = engine.call(name, Object.assign([...example], { [i]: argument }));
      const timer = setTimeout(call.cancel, PATIENCE_MS);
      const { spill, error } = await call.outcome;
      clearTimeout(timer);
      if (error) expect(error.message).toMatch(new RegExp(`^(${argumentNames.join("|")}|result)\\b.*: \\S`));
      else expect(spill.flat().filter((cell) => typeof cell === "number" && !Number.isFinite(cell))).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: heavy ? 80 : 300, endOnFailure: true });
  },
);
