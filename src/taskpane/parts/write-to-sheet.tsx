import { Button, Caption1 } from "@fluentui/react-components";
import { type ReactNode, useRef, useState } from "react";
import { addressOf } from "../../cells/address";
import type { Block } from "../../worksheet/examples/sheet";
import { useHost } from "../host";
import { refuseWhileEditing } from "../workbook/calculation";
import { tableFrom } from "../workbook/placing";
import { referenceTo } from "../workbook/references";
import type { SheetArea, SheetChart } from "../workbook/workbook";
import { Problem, Question, useAction, useOnSelection } from "./action";
import { useLayout } from "./layout";

export interface WritePlan {
  /** What is asked about if it is not empty. A title may lie outside it. */
  readonly area: SheetArea;
  readonly blocks: readonly Block[];
  readonly chart?: SheetChart;
}

interface WriteToSheetProps {
  readonly label?: string;
  readonly hint: string;
  /** What to write, given the selection. */
  readonly planAt: (selection: SheetArea) => Promise<WritePlan>;
  /** What the plan is made from. If one of these changes, a plan that awaits an answer is dropped. */
  readonly subject: readonly unknown[];
}

interface Asked {
  readonly plan: WritePlan;
  readonly subject: readonly unknown[];
  /** The table that is there, if it reaches beyond the plan's area. */
  readonly longer?: SheetArea;
}

/** A button that writes from the selected cell on. It asks before it overwrites anything. */
export function WriteToSheet({ label = "Write to sheet", hint, planAt, subject }: WriteToSheetProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run } = useAction();
  const [asked, setAsked] = useState<Asked>();
  const [written, setWritten] = useState<{ area: SheetArea; subject: readonly unknown[] }>();
  const button = useRef<HTMLButtonElement>(null);
  const hasChanged = (before?: readonly unknown[]): boolean => before?.some((part, i) => part !== subject[i]) ?? false;
  if (hasChanged(asked?.subject)) setAsked(undefined);
  if (hasChanged(written?.subject)) setWritten(undefined);
  // Rows may have been inserted since, or the user may have chosen a better place.
  useOnSelection(asked !== undefined, () => setAsked(undefined));

  async function write({ area, blocks, chart }: WritePlan, clear?: SheetArea): Promise<void> {
    await workbook.write(area.sheetId, blocks, { clear, chart });
    setWritten({ area, subject });
  }

  async function writeOrAsk(): Promise<void> {
    setWritten(undefined);
    setAsked(undefined);
    await refuseWhileEditing(workbook);
    const plan = await planAt(await workbook.selection());
    const { area } = plan;
    if (await workbook.isEmpty(area)) return write(plan);
    const old = await tableFrom(workbook, area);
    setAsked({ plan, subject, longer: old.rows > area.rows || old.columns > area.columns ? old : undefined });
  }

  function answer(plan?: WritePlan, clear?: SheetArea): void {
    setAsked(undefined);
    // The button that had the focus is going.
    button.current?.focus();
    if (plan) run(() => write(plan, clear));
  }

  return (
    <div className={layout.tightStack}>
      <Button ref={button} disabledFocusable={isBusy} onClick={() => run(writeOrAsk)}>
        {label}
      </Button>
      {asked ? (
        <Question
          verb="Overwrite"
          onAnswer={(isYes) => answer(isYes ? asked.plan : undefined, asked.longer)}
          other={asked.longer && <Button onClick={() => answer(asked.plan)}>Leave the rest</Button>}
        >
          {referenceTo(asked.plan.area)} is not empty. Overwrite it
          {asked.longer && `, and clear the rest of ${addressOf(asked.longer)}, which a formula would read with it`}?
        </Question>
      ) : (
        <Caption1 className={layout.quiet} aria-live="polite">
          {written ? `Written to ${referenceTo(written.area)}.` : hint}
        </Caption1>
      )}
      <Problem message={problem} />
    </div>
  );
}
