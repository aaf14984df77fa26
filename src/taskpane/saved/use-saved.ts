import { createContext, type Dispatch, type SetStateAction, useCallback, useContext } from "react";
import { type Saved, type SavingScreen, type ScreenState, valueIn } from "./saved";

export interface SavedStates {
  readonly screen: SavingScreen;
  readonly state: ScreenState;
  /** It is the same function for the life of the screen. */
  readonly update: <T>(saved: Saved<T>, change: (old: T) => T) => void;
}

export const SavedContext = createContext<SavedStates | undefined>(undefined);

export function useSavedStates(): SavedStates {
  const states = useContext(SavedContext);
  if (!states) throw new Error("This screen has no `saves` in screens.ts.");
  return states;
}

/** As `useState`, but kept in the workbook and in the screen's named set-ups. */
export function useSaved<T>(saved: Saved<T>): [value: T, set: Dispatch<SetStateAction<T>>] {
  const { screen, state, update } = useSavedStates();
  if (!screen.saves?.includes(saved)) throw new Error(`${saved.key} is not among the \`saves\` of ${screen.title}.`);
  const set = useCallback(
    (next: SetStateAction<T>) => update(saved, typeof next === "function" ? (next as (old: T) => T) : () => next),
    [update, saved],
  );
  return [valueIn(state, saved), set];
}
