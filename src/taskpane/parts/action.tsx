import {
  Button,
  Caption1,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  ProgressBar,
  tokens,
} from "@fluentui/react-components";
import { type ReactNode, type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Progress } from "../../runtime/job";
import { useHost } from "../host";
import { useLayout } from "./layout";

export interface Action {
  readonly isBusy: boolean;
  /** Why the last run failed, until the user turns to the sheet. */
  readonly problem: string | undefined;
  readonly run: (work: () => Promise<void>) => void;
  /** Drops the problem. */
  readonly forget: () => void;
}

/** While `isActive`, hears of each move of the selection: a sign that the user has turned to the sheet. */
export function useOnSelection(isActive: boolean, onSelection: () => void): void {
  const { workbook } = useHost();
  const tell = useEffectEvent(onSelection);
  useEffect(() => {
    if (!isActive) return undefined;
    const watching = workbook.watch("selection", () => tell()).catch(() => undefined);
    return () => void watching.then((stop) => stop?.());
  }, [workbook, isActive]);
}

/** Scrolls just enough to show the element, when it appears and whenever `subject` changes. */
function useInView(subject: unknown): RefObject<HTMLDivElement | null> {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollIntoView({ block: "nearest" }), [subject]);
  return element;
}

/** For a button that asks something of the workbook, which may take a while or refuse. */
export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  useOnSelection(problem !== undefined, () => setProblem(undefined));
  function run(work: () => Promise<void>): void {
    setBusy(true);
    setProblem(undefined);
    work()
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(() => setBusy(false));
  }
  return { isBusy, problem, run, forget: () => setProblem(undefined) };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function Problem({ message, action }: { message: string | undefined; action?: ReactNode }): ReactNode {
  const bar = useInView(message);
  return (
    message && (
      <MessageBar ref={bar} intent="error" layout="multiline" role="alert">
        <MessageBarBody>{message}</MessageBarBody>
        {action && <MessageBarActions>{action}</MessageBarActions>}
      </MessageBar>
    )
  );
}

export function Warning({ children }: { children: ReactNode }): ReactNode {
  return (
    <MessageBar intent="warning" layout="multiline" role="status">
      <MessageBarBody>{children}</MessageBarBody>
    </MessageBar>
  );
}

interface QuestionProps {
  /** What a yes does: "Overwrite". */
  readonly verb: string;
  readonly onAnswer: (isYes: boolean) => void;
  /** A button for an answer between yes and no. */
  readonly other?: ReactNode;
  readonly children: ReactNode;
}

/** Asked before something is lost. Office allows no dialogs here. */
export function Question({ verb, onAnswer, other, children }: QuestionProps): ReactNode {
  const bar = useInView(verb);
  return (
    <MessageBar ref={bar} intent="warning" layout="multiline" role="alert">
      <MessageBarBody>{children}</MessageBarBody>
      <MessageBarActions style={{ flexWrap: "wrap", rowGap: 4 }}>
        <Button onClick={() => onAnswer(true)}>{verb}</Button>
        {other}
        <Button onClick={() => onAnswer(false)}>Keep</Button>
      </MessageBarActions>
    </MessageBar>
  );
}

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
  const frame = useInView(undefined);
  return (
    <div ref={frame} className={layout.row}>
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
