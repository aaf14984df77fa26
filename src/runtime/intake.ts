import { holdsCells, toGridWithin } from "../cells/cell";
import type { Limit } from "../cells/limits";
import { BadInput, located } from "../core/errors";
import { type Content, sharedContent } from "./content-key";
import type { Runnable } from "./job";

const OMITTED = sharedContent([[null]]);

/** Takes a host's arguments to one function as cells. A table that the last call had too is only compared, not copied. */
export class Intake {
  /** By argument. */
  private readonly lastTables: (WeakRef<Content> | undefined)[] = [];

  /** @param limit On the cells of one argument. */
  constructor(
    readonly runnable: Runnable,
    private readonly limit: Limit,
  ) {}

  contentsOf(args: readonly unknown[]): Content[] {
    const { name, argumentNames } = this.runnable;
    if (args.length > argumentNames.length)
      throw new BadInput(`${name} takes ${argumentNames.length} arguments at most: ${argumentNames.join(", ")}.`);
    return argumentNames.map((argumentName, i) => {
      try {
        return this.contentAt(i, args[i]);
      } catch (error) {
        throw located(error, argumentName);
      }
    });
  }

  private contentAt(place: number, argument: unknown): Content {
    if (argument === undefined) return OMITTED;
    const last = this.lastTables[place]?.deref();
    if (last && holdsCells(argument, last.grid)) return last;
    const content = sharedContent(toGridWithin(this.limit, argument, this.runnable.ranges?.[place]));
    if (content.serial !== undefined) this.lastTables[place] = new WeakRef(content);
    return content;
  }
}
