import { Button, Caption1, ProgressBar, tokens } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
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

/** Errors in the order they came, on a logarithmic scale. */
function Sparkline({ errors }: { errors: readonly number[] }): ReactNode {
  const logs = errors.map(Math.log);
  const [top, bottom] = [Math.max(...logs), Math.min(...logs)];
  const points = logs.map((log, i) => `${i / (logs.length - 1)},${(top - log) / (top - bottom)}`).join(" ");
  return (
    <svg aria-hidden viewBox="0 -0.1 1 1.2" preserveAspectRatio="none" width={48} height={16}>
      <polyline
        points={points}
        fill="none"
        stroke={tokens.colorBrandForeground1}
        strokeWidth={1.5}
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  );
}

const MOST_ERRORS = 200;

export function Running({ label, progress, showError, onCancel }: RunningProps): ReactNode {
  const layout = useLayout();
  const error = progress?.error ?? NaN;
  const [errors, setErrors] = useState<readonly number[]>([]);
  if (error > 0 && error < Infinity && error !== errors.at(-1)) setErrors([...errors.slice(-MOST_ERRORS), error]);
  return (
    <div className={layout.row}>
      <div className={layout.tightStack}>
        <ProgressBar aria-label={label} thickness="large" value={progress?.fraction} />
        <div className={layout.row}>
          <Caption1 className={layout.quiet}>
            {showError && Number.isFinite(error) ? `Best RMSE so far: ${showError(error)}` : `${label}…`}
          </Caption1>
          {errors.length > 1 && <Sparkline errors={errors} />}
        </div>
      </div>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
