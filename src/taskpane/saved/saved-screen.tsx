import { type ReactNode, useCallback, useEffect, useMemo, useState } from "react";
import { useHost } from "../host";
import { messageOf, Problem, Warning } from "../parts/action";
import { useLayout } from "../parts/layout";
import { Latest } from "../parts/use-latest";
import { useLive } from "../parts/use-live";
import { type SavingScreen, type ScreenState, valueIn } from "./saved";
import { SetupList } from "./setup-list";
import { SCREENS_KEY, SetupStore, type Stored } from "./setups";
import { SavedContext, type SavedStates } from "./use-saved";

interface SavedScreenProps {
  readonly screen: SavingScreen;
  readonly children: ReactNode;
}

const UNOPENED = {
  damaged: "What this screen last held is damaged. It stays in the workbook, unopened.",
  newer: "A newer version of Numeraire has used this screen. What it held there stays in the workbook, unopened.",
};

function Restored(props: SavedScreenProps & { store: SetupStore; found: readonly Stored[] }): ReactNode {
  const { screen, store, found, children } = props;
  const layout = useLayout();
  const [first] = useState(() => found.find(({ opened }) => opened)?.opened?.state);
  const [changed, setChanged] = useState<ScreenState>();
  const state = useMemo(() => changed ?? first ?? {}, [changed, first]);
  const [unsaved, setUnsaved] = useState<string>();

  // Only a change is saved, so that a look at the pane leaves the workbook as it was.
  const saving = useMemo(() => new Latest<string | undefined>((problem) => setUnsaved(problem)), []);
  useEffect(() => {
    if (changed) saving.ask(() => store.save({ name: "", state: changed }).then(() => undefined, messageOf));
  }, [saving, store, changed]);

  const update = useCallback<SavedStates["update"]>(
    (saved, change) => setChanged((old = first ?? {}) => ({ ...old, [saved.key]: change(valueIn(old, saved)) })),
    [first],
  );
  const states = useMemo(() => ({ screen, state, update }), [screen, state, update]);
  const fault = first || changed ? undefined : found[0]?.fault;
  return (
    <div className={layout.stack}>
      <SetupList screen={screen} state={state} onOpen={setChanged} />
      {fault && <Warning>{UNOPENED[fault]}</Warning>}
      {unsaved && <Warning>Your inputs and choices are not being saved. {unsaved}</Warning>}
      <SavedContext value={states}>{children}</SavedContext>
    </div>
  );
}

/** Opens a screen as it was left, saves each change in the workbook, and puts its named set-ups above it. */
export function SavedScreen({ screen, children }: SavedScreenProps): ReactNode {
  const { workbook } = useHost();
  const store = useMemo(() => new SetupStore(workbook, SCREENS_KEY, screen), [workbook, screen]);
  const [found, setFound] = useState<readonly Stored[]>();
  const { problem } = useLive(useCallback(async () => void (found ?? setFound(await store.list())), [store, found]));
  if (!found) return <Problem message={problem} />;
  return (
    <Restored screen={screen} store={store} found={found}>
      {children}
    </Restored>
  );
}
