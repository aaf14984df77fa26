import { Button, MessageBar, MessageBarActions, MessageBarBody } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";

export interface Action {
  readonly isBusy: boolean;
  /** Why the last run failed. */
  readonly problem: string | undefined;
  readonly run: (work: () => Promise<void>) => void;
  /** Drops the problem. */
  readonly forget: () => void;
}

/** For a button that asks something of the workbook, which may take a while or refuse. */
export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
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
  return (
    message && (
      <MessageBar intent="error" layout="multiline" role="alert">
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
  readonly children: ReactNode;
}

/** Asked before something is lost. Office allows no dialogs here. */
export function Question({ verb, onAnswer, children }: QuestionProps): ReactNode {
  return (
    <MessageBar intent="warning" layout="multiline" role="alert">
      <MessageBarBody>{children}</MessageBarBody>
      <MessageBarActions>
        <Button onClick={() => onAnswer(true)}>{verb}</Button>
        <Button onClick={() => onAnswer(false)}>Keep</Button>
      </MessageBarActions>
    </MessageBar>
  );
}
