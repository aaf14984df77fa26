import type { Visibility } from "../taskpane/host";
import { element, keepPreference, preference } from "./page";

/** The button that hides and shows the pane. On a narrow screen the pane takes the sheet's place, and so starts hidden. */
export function paneSwitch(): Visibility & { readonly show: () => void } {
  const [button, pane] = ["toggle-pane", "pane"].map(element);
  const listeners = new Set<() => void>();
  const isOpen = (): boolean => !pane.hidden;
  function setOpen(isShown: boolean): void {
    pane.hidden = !isShown;
    button.textContent = isShown ? "Hide pane" : "Show pane";
    for (const listener of listeners) listener();
  }
  setOpen(preference("pane") !== "hidden" && !matchMedia("(width < 760px)").matches);
  button.addEventListener("click", () => {
    setOpen(!isOpen());
    keepPreference("pane", isOpen() ? "shown" : "hidden");
  });
  return {
    isOpen,
    show: () => setOpen(true),
    subscribe(onChange) {
      listeners.add(onChange);
      return () => listeners.delete(onChange);
    },
  };
}
