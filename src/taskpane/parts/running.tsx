import { Button, Caption1, ProgressBar } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Progress } from "../../runtime/job";
import { useLayout } from "./layout";

interface RunningProps {
  /** Such as "Calibrating". */
  readonly label: string;
  readonly progress: Progress | undefined;
  /** A calibration's error, in the unit of its quotes. */
  readonly showError?: (error: number) => string;
  readonly onCancel: () => void;
}

export function Running({ label, progress, showError, onCancel }: RunningProps): ReactNode {
  const layout = useLayout();
  const error = progress?.error ?? NaN;
  return (
    <div className={layout.row}>
      <div className={layout.tightStack}>
        <ProgressBar aria-label={label} thickness="large" value={progress?.fraction} />
        <Caption1 className={layout.quiet}>
          {showError && Number.isFinite(error) ? `Best RMSE so far: ${showError(error)}` : `${label}…`}
        </Caption1>
      </div>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
