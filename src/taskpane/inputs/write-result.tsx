import { Checkbox, Field, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import type { Spill } from "../../cells/cell";
import type { Block } from "../../worksheet/examples/sheet";
import { useHost } from "../host";
import { useLayout } from "../parts/layout";
import { type WritePlan, WriteToSheet } from "../parts/write-to-sheet";
import { chartBeside, placeTable, TITLE_MARK } from "../workbook/placing";
import { spilledBy, tableCells } from "../workbook/table-cells";
import type { SheetArea } from "../workbook/workbook";
import { type FormCall, originOf, tableOf } from "./call";
import { formulaOf } from "./formula";

/** A table, and the call that gave it. With no table, the call is made on writing. With no call, there is no formula. */
export type CallResult = {
  /** In the list of tables. */
  readonly title: string;
  /** Above the table on the sheet, if the title does not say enough there. */
  readonly heading?: string;
} & (
  | { readonly call: FormCall; readonly table?: Spill; readonly valuesOnly?: boolean }
  | { readonly call?: undefined; readonly table: Spill; readonly valuesOnly?: undefined }
);

const SHRINKS = { width: 0, textOverflow: "ellipsis" };
const FORMS = ["Values", "Live formula"];
const HINTS = {
  fresh: ["The values go at the selected cell.", "The formula goes at the selected cell, and follows its inputs."],
  stale: [
    "The inputs have changed since this run. These values are from before.",
    "The inputs have changed since this run. The formula has this run's ranges and options, and reads the cells as they are now.",
  ],
};

/** Writes one of a run's tables, as values or as the formula that gives them, with a title, formats and a chart. */
export function WriteResult({ results, isStale }: { results: readonly CallResult[]; isStale: boolean }): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const [wanted, setWanted] = useState<string>();
  const [wantsLive, setLive] = useState(false);
  const [wantsChart, setChart] = useState(false);
  const result = results.find(({ title }) => title === wanted) ?? results[0];
  const { title, heading = title, call, table: known } = result;
  const mayBeLive = call !== undefined && !result.valuesOnly;
  const isLive = wantsLive && mayBeLive;
  const mayChart =
    host.workbook.drawsCharts && (!known || chartBeside(known, { row: 0, column: 0, rows: 1, columns: 1 }, ""));

  async function planAt(selection: SheetArea): Promise<WritePlan> {
    const table = call ? (known ?? (await tableOf(host.engine, call))) : known;
    const text = `${heading}${TITLE_MARK}${call?.description.name ?? "Numeraire"}`;
    const { area, title: above } = await placeTable(host.workbook, selection, table, text);
    const cells = tableCells(table, "output", call && originOf(call));
    const block: Block = isLive
      ? { ...area, cells: spilledBy(await formulaOf(host, call, area), cells), spills: table.flat().length > 1 }
      : { ...area, cells };
    const chart = mayChart && wantsChart ? chartBeside(table, area, heading) : undefined;
    return { area, blocks: above ? [above, block] : [block], chart };
  }

  return (
    <div className={layout.stack}>
      <div className={layout.columns}>
        {results.length > 1 && (
          <Field label="Table" size="small">
            <Select select={{ style: SHRINKS }} value={title} onChange={(_, { value }) => setWanted(value)}>
              {results.map((one) => (
                <option key={one.title}>{one.title}</option>
              ))}
            </Select>
          </Field>
        )}
        <Field label="Write as" size="small">
          <Select
            disabled={!mayBeLive}
            value={FORMS[Number(isLive)]}
            onChange={({ target }) => setLive(target.selectedIndex === 1)}
          >
            {FORMS.map((form) => (
              <option key={form}>{form}</option>
            ))}
          </Select>
        </Field>
      </div>
      {mayChart && (
        <Checkbox label="With an Excel chart beside it" checked={wantsChart} onChange={() => setChart(!wantsChart)} />
      )}
      <WriteToSheet
        key={`${title} ${isLive}`}
        hint={HINTS[isStale ? "stale" : "fresh"][Number(isLive)]}
        planAt={planAt}
        subject={[known, call?.readings, call?.options, wantsChart]}
      />
    </div>
  );
}
