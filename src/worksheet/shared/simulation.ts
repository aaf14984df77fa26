import { type Field, field } from "../../cells/fields";
import { integer } from "../../cells/quantities";

export const seedField: Field<number> = field(
  integer(0, 2 ** 32 - 1),
  1,
  "Picks the random numbers. The same seed gives the same result.",
);

export function pathsField(usual: number, most: number): Field<number> {
  return field(integer(2, most), usual, "How many paths to simulate.");
}
