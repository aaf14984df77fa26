import { Button, Caption1 } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { plural } from "../../cells/wording";
import { useHost } from "../host";
import { Problem, useAction, Warning } from "../parts/action";
import { useLayout } from "../parts/layout";
import { refuseWhileEditing } from "../workbook/calculation";
import type { Reentered } from "../workbook/workbook";
import { asTyped } from "./formula-text";

/** Binds the formulas of a workbook from elsewhere to the add-in as it is installed here. */
export function Reenter(): ReactNode {
  const [{ workbook }, layout] = [useHost(), useLayout()];
  const { isBusy, problem, run } = useAction();
  const [done, setDone] = useState<Reentered>();
  async function reenter(): Promise<void> {
    setDone(undefined);
    await refuseWhileEditing(workbook);
    setDone(await workbook.reenter?.(asTyped));
  }
  return (
    <div className={layout.stack}>
      <span>
        In a workbook that the playground saved, or another installation of the add-in, Excel does not know Numeraire’s
        functions. Their cells show the values that were saved, and #NAME? once they are calculated.
      </span>
      <Button appearance="primary" disabledFocusable={isBusy} onClick={() => run(reenter)}>
        Re-enter the formulas
      </Button>
      <Caption1 role="status" className={layout.quiet}>
        {done
          ? `Re-entered ${plural(done.formulas, "formula")}.`
          : "Each formula that calls Numeraire, on every sheet, is entered again. No other cell is changed."}
      </Caption1>
      {done && done.protectedSheets.length > 0 && (
        <Warning>
          Formulas on these protected sheets were left: {done.protectedSheets.join(", ")}. Unprotect them, and click
          again.
        </Warning>
      )}
      <Problem message={problem} />
    </div>
  );
}
