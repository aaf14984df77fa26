import { type Field, field } from "./fields";
import { integer } from "./quantities";

export const seedField: Field<number> = field(
  integer(0, 2 ** 32 - 1),
  1,
  "Picks the random numbers. The same seed gives the same result.",
);

export function pathsField(usual: number, most: number): Field<number> {
  return field(integer(2, most), usual, "How many paths to simulate.");
}
