import { Button, Caption1 } from "@fluentui/react-components";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { areaOf, type Block, blockBounds } from "../../worksheet/examples/sheet";
import { useHost } from "../host";
import { referenceTo } from "../workbook/references";
import type { SheetArea } from "../workbook/workbook";
import { Problem, Question, useAction } from "./action";
import { useLayout } from "./layout";

interface WriteToSheetProps {
  readonly label?: string;
  readonly hint?: string;
  /** What to write, given the selection. */
  readonly blocksAt: (selection: SheetArea) => readonly Block[] | Promise<readonly Block[]>;
}

interface Plan {
  readonly area: SheetArea;
  readonly blocks: readonly Block[];
}

/** A button that writes from the selected cell on. It asks before it overwrites anything. */
export function WriteToSheet({
  label = "Write to sheet",
  hint = "The values go at the selected cell.",
  blocksAt,
}: WriteToSheetProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run } = useAction();
  const [asked, setAsked] = useState<Plan>();
  const [written, setWritten] = useState<SheetArea>();
  const frame = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (asked ?? problem) frame.current?.scrollIntoView({ block: "nearest" });
  }, [asked, problem]);

  async function write({ area, blocks }: Plan): Promise<void> {
    await workbook.write(area.sheetId, blocks);
    setWritten(area);
  }

  async function writeOrAsk(): Promise<void> {
    setWritten(undefined);
    setAsked(undefined);
    const selection = await workbook.selection();
    const blocks = await blocksAt(selection);
    const plan = { area: { ...selection, ...blockBounds(blocks) }, blocks };
    const areEmpty = await Promise.all(blocks.map((block) => workbook.isEmpty({ ...selection, ...areaOf(block) })));
    if (areEmpty.every(Boolean)) await write(plan);
    else setAsked(plan);
  }

  function answer(plan?: Plan): void {
    setAsked(undefined);
    // The button that had the focus is going.
    button.current?.focus();
    if (plan) run(() => write(plan));
  }

  return (
    <div ref={frame} className={layout.tightStack}>
      <Button ref={button} disabledFocusable={isBusy} onClick={() => run(writeOrAsk)}>
        {label}
      </Button>
      {asked ? (
        <Question verb="Overwrite" onAnswer={(isYes) => answer(isYes ? asked : undefined)}>
          {referenceTo(asked.area)} is not empty. Overwrite it?
        </Question>
      ) : (
        <Caption1 className={layout.quiet} aria-live="polite">
          {written ? `Written to ${referenceTo(written)}.` : hint}
        </Caption1>
      )}
      <Problem message={problem} />
    </div>
  );
}
