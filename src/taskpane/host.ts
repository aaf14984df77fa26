import { createContext, useContext } from "react";
import type { Engine } from "../runtime/engine";
import type { Workbook } from "./workbook/workbook";

export interface Visibility {
  readonly isOpen: () => boolean;
  /** Gives a function that stops it. */
  readonly subscribe: (onChange: () => void) => () => void;
}

/** What the page around the pane provides. */
export interface Host {
  readonly engine: Engine;
  readonly workbook: Workbook;
  /** Whether the application's own theme is dark. Where it does not say, the pane follows the system. */
  readonly isDark?: () => boolean | undefined;
  /** For a pane that lives on while it is closed. */
  readonly visibility?: Visibility;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  const host = useContext(HostContext);
  if (!host) throw new Error("The pane has no host.");
  return host;
}
