import type { Place } from "../../cells/address";
import { toGrid } from "../../cells/cell";
import { located, Refusal } from "../../cells/wording";
import type { WorksheetFunction } from "../../worksheet/define";
import { messageOf } from "../parts/action";
import type { Call } from "./call";
import { emptyCells } from "./empty-cells";
import { describeCells, type InputKind, type OptionValues } from "./kinds";

/** By argument. One that is left out is shown by its name and its size. */
export type InputKinds = Readonly<Record<string, InputKind | undefined>>;

export interface Understanding {
  readonly summary?: string;
  /** As the function would word it. */
  readonly problem?: string;
  /** Counted in the range. */
  readonly holes: readonly Place[];
}

/** The defaults stand in while `text` is refused, as it may be half typed. */
export function optionValues({ arguments: args }: WorksheetFunction, text: string): OptionValues {
  const argument = Object.values(args).find(({ kind }) => kind === "options");
  try {
    return (argument?.read(toGrid(text), "options") ?? {}) as OptionValues;
  } catch {
    return argument?.read([[null]], "options") as OptionValues;
  }
}

/** What the function's own readers make of each argument that has cells. Nothing is calculated. */
export function understand(call: Call, kinds: InputKinds): Record<string, Understanding | undefined> {
  const { description, readings } = call;
  const options = optionValues(description, call.options);
  const others: Record<string, unknown> = {};

  function understandOne(name: string): Understanding | undefined {
    const reading = readings[name];
    if (!reading) return undefined;
    if (reading.problem) return { problem: reading.problem, holes: [] };
    try {
      const grid = toGrid(reading.cells);
      const value = (others[name] = description.arguments[name].read(grid, name));
      if (value === undefined) return { summary: "Empty, so not used", holes: [] };
      const describe = kinds[name]?.describe ?? describeCells;
      return { summary: describe(grid, { value, options, others }), holes: emptyCells(grid) };
    } catch (error) {
      const isPlaced = error instanceof Refusal && ["options", name].includes(error.places[0]);
      return { problem: messageOf(isPlaced ? error : located(error, name)), holes: [] };
    }
  }
  return Object.fromEntries(description.argumentNames.map((name) => [name, understandOne(name)]));
}
