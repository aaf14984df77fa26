import { Field, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import type { Spill } from "../../cells/cell";
import type { Block } from "../../worksheet/examples/sheet";
import { useHost } from "../host";
import { useLayout } from "../parts/layout";
import { WriteToSheet } from "../parts/write-to-sheet";
import { spilledBy, tableCells } from "../workbook/table-cells";
import type { SheetArea } from "../workbook/workbook";
import { type Call, tableOf } from "./call";
import { formulaOf } from "./formula";

/** A table, and the call that gave it. With no table, the call is made on writing. With no call, there is no formula. */
export type CallResult = { readonly title: string } & (
  { readonly call: Call; readonly table?: Spill } | { readonly call?: undefined; readonly table: Spill }
);

const SHRINKS = { width: 0, textOverflow: "ellipsis" };
const FORMS = ["Values", "Live formula"];

/** Writes one of a run's tables, as values or as the formula that gives them. Key it by the run. */
export function WriteResult({ results, isStale }: { results: readonly CallResult[]; isStale: boolean }): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const [which, setWhich] = useState(0);
  const [wantsLive, setLive] = useState(false);
  const { call, table: known } = results[which];
  const isLive = wantsLive && call !== undefined;

  async function blocksAt(selection: SheetArea): Promise<Block[]> {
    const { row, column } = selection;
    const table = call ? (known ?? (await tableOf(host.engine, call))) : known;
    const cells = tableCells(table, "output");
    if (!isLive) return [{ row, column, cells }];
    const formula = await formulaOf(host, call, { ...selection, rows: table.length, columns: table[0].length });
    return [{ row, column, cells: spilledBy(formula, cells), spills: true }];
  }

  const hints = isStale
    ? [
        "The inputs have changed since this run. These values are from before.",
        "The inputs have changed since this run. The formula has this run's ranges and options, and reads the cells as they are now.",
      ]
    : ["The values go at the selected cell.", "The formula goes at the selected cell, and follows its inputs."];
  return (
    <div className={layout.stack}>
      <div className={layout.columns}>
        {results.length > 1 && (
          <Field label="Table" size="small">
            <Select select={{ style: SHRINKS }} onChange={({ target }) => setWhich(target.selectedIndex)}>
              {results.map(({ title }) => (
                <option key={title}>{title}</option>
              ))}
            </Select>
          </Field>
        )}
        <Field label="Write as" size="small">
          <Select
            disabled={!call}
            value={FORMS[Number(isLive)]}
            onChange={({ target }) => setLive(target.selectedIndex === 1)}
          >
            {FORMS.map((form) => (
              <option key={form}>{form}</option>
            ))}
          </Select>
        </Field>
      </div>
      <WriteToSheet key={`${which} ${isLive}`} hint={hints[Number(isLive)]} blocksAt={blocksAt} />
    </div>
  );
}
