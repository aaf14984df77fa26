import { createContext, useContext } from "react";
import type { Engine } from "../runtime/engine";
import type { Workbook } from "./workbook";

/** What the page around the pane provides. */
export interface Host {
  readonly engine: Engine;
  readonly workbook: Workbook;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  const host = useContext(HostContext);
  if (!host) throw new Error("The pane has no host.");
  return host;
}
