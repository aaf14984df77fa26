// A stored address stays where it is when rows are inserted. A hidden name, here called an anchor, moves with its cells.

import type { Binding } from "./references";
import type { SheetArea, Workbook } from "./workbook";

const PREFIX = "_numeraire_";

/** The binding, made to follow its cells. A defined name and a table do so already. */
export async function anchored(workbook: Workbook, binding: Binding): Promise<Binding> {
  if (binding.name !== undefined || binding.anchor !== undefined) return binding;
  const anchor = PREFIX + Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
  try {
    await workbook.addHiddenName(anchor, binding.isSpill ? { ...binding, rows: 1, columns: 1 } : binding);
    return { ...binding, anchor };
  } catch {
    // A workbook that is read-only takes no name. Its cells can still be read, and the input says that it is not followed.
    return binding;
  }
}

/** The same for cells that were pointed at. If they are just what a formula spills, they stay that. */
export async function anchoredArea(workbook: Workbook, area: SheetArea): Promise<Binding> {
  const spill = area.rows * area.columns > 1 ? (await workbook.formulaAt(area))?.area : undefined;
  const isSpill = (["row", "column", "rows", "columns"] as const).every((side) => spill?.[side] === area[side]);
  return anchored(workbook, isSpill ? { ...area, isSpill } : area);
}

/** Deletes the anchors that none of these settings mentions, be it in a set-up that cannot be opened. */
export async function dropUnusedAnchors(workbook: Workbook, keys: readonly string[]): Promise<void> {
  const stored = (await Promise.all(keys.map((key) => workbook.setting(key)))).join();
  await workbook.deleteHiddenNames((name) => name.startsWith(PREFIX) && !stored.includes(name));
}
