import { createContext, useContext, useEffect, useState } from "react";
import { useHost } from "../host";
import type { WorkbookEvent } from "../workbook/workbook";
import { messageOf } from "./action";

/** False inside a screen that is mounted but hidden, and while the pane is closed. */
export const ShownContext = createContext(true);

/** One action gives a burst of events, which are answered once. */
const GATHER_MS = 120;

export interface Live<T> {
  readonly value?: T;
  /** Why the last look failed. */
  readonly problem?: string;
}

/**
 * What `look` finds in the workbook: at first, whenever it is a new function, and after each of the `events`. The
 * last answer stands until the next is in. Nothing is watched while the screen is hidden.
 */
export function useLive<T>(look: (signal: AbortSignal) => Promise<T>, ...events: WorkbookEvent[]): Live<T> {
  const { workbook } = useHost();
  const isShown = useContext(ShownContext);
  const [live, setLive] = useState<Live<T>>({});

  useEffect(() => {
    if (!isShown) return undefined;
    let isStopped = false;
    let current: AbortController | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function lookAgain(): void {
      timer = undefined;
      if (isStopped) return;
      const previous = current;
      const { signal } = (current = new AbortController());
      look(signal).then(
        (value) => !signal.aborted && setLive({ value }),
        (error: unknown) => !signal.aborted && setLive({ problem: messageOf(error) }),
      );
      previous?.abort();
    }
    const watches = Promise.all(
      events.map((event) => workbook.watch(event, () => (timer ??= setTimeout(lookAgain, GATHER_MS)))),
    );
    // The first look comes second, so that no change can fall between the two.
    watches.then(lookAgain, (error: unknown) => setLive({ problem: messageOf(error) }));
    return () => {
      isStopped = true;
      current?.abort();
      watches.then((stops) => stops.forEach((stop) => stop())).catch(() => undefined);
    };
  }, [workbook, isShown, look, events.join()]);

  return live;
}
