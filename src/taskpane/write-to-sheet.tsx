import { Button, Caption1, MessageBar, MessageBarActions, MessageBarBody } from "@fluentui/react-components";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Spill } from "../cells/cell";
import type { StyledCell } from "../examples/sheet";
import { Problem, useAction } from "./action";
import { useHost } from "./host";
import { useLayout } from "./layout";
import { describeArea, type SheetArea } from "./workbook";

/** Writes a table as values, from the selection's first cell on. It asks before it overwrites anything. */
export function WriteToSheet({ table }: { table: Spill }): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run } = useAction();
  const [occupied, setOccupied] = useState<SheetArea>();
  const [written, setWritten] = useState<SheetArea>();
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (occupied ?? problem) frame.current?.scrollIntoView({ block: "nearest" });
  }, [occupied, problem]);

  async function write(area: SheetArea): Promise<void> {
    setOccupied(undefined);
    const cells = table.map((row) =>
      row.map((value, i): StyledCell => ({ role: i === 0 ? "outputLabel" : "output", value })),
    );
    await workbook.write(area.sheetId, { row: area.row, column: area.column, cells });
    setWritten(area);
  }

  async function writeOrAsk(): Promise<void> {
    setWritten(undefined);
    const area = { ...(await workbook.selection()), rows: table.length, columns: table[0].length };
    if (await workbook.isEmpty(area)) await write(area);
    else setOccupied(area);
  }

  return (
    <div ref={frame} className={layout.tightStack}>
      <Button disabledFocusable={isBusy} onClick={() => run(writeOrAsk)}>
        Write to sheet
      </Button>
      {occupied ? (
        <MessageBar intent="warning" layout="multiline" role="alert">
          <MessageBarBody>{describeArea(occupied)} is not empty. Overwrite it?</MessageBarBody>
          <MessageBarActions>
            <Button onClick={() => run(() => write(occupied))}>Overwrite</Button>
            <Button onClick={() => setOccupied(undefined)}>Keep</Button>
          </MessageBarActions>
        </MessageBar>
      ) : (
        <Caption1 className={layout.quiet} aria-live="polite">
          {written ? `Written to ${describeArea(written)}.` : "The values go at the selected cell."}
        </Caption1>
      )}
      <Problem message={problem} />
    </div>
  );
}
