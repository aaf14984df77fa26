import { useCallback, useMemo, useRef } from "react";
import type { WorksheetFunction } from "../../worksheet/define";
import { useHost } from "../host";
import { useLive } from "../parts/use-live";
import { type FormCall, type Readings, readSources, type Sources } from "./call";

/** Whether every argument that is needed has a source. */
export function isComplete({ arguments: args }: WorksheetFunction, sources: Sources | Readings): boolean {
  return Object.entries(args).every(([name, { optional }]) => optional || sources[name]);
}

/** The call on the cells as they are now. It is a new object only when a source, a cell or an option changes. */
export function useCall(description: WorksheetFunction, sources: Sources, options: string): FormCall {
  const { workbook } = useHost();
  const last = useRef<{ sources: Sources; key: string; readings: Readings }>(undefined);
  const look = useCallback(async () => {
    const readings = await readSources(workbook, sources);
    const key = JSON.stringify(readings);
    if (last.current?.key !== key || last.current.sources !== sources) last.current = { sources, key, readings };
    return last.current.readings;
  }, [workbook, sources]);
  const { value } = useLive(look, "cells");

  const readings = useMemo(
    // The last look stands until the next is in, and may be of other cells.
    () => Object.fromEntries(Object.entries(value ?? {}).filter(([name, read]) => read?.source === sources[name])),
    [value, sources],
  );
  return useMemo(() => ({ description, readings, options }), [description, readings, options]);
}
