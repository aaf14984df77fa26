import { Button, Caption1, Field, Input } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import { useHost } from "../host";
import { Problem, Question, useAction } from "../parts/action";
import { useLayout } from "../parts/layout";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import { type SavingScreen, type ScreenState, valueIn } from "./saved";
import {
  isNamed,
  MOST_NAME_CHARACTERS,
  type NamedSetup,
  SETUPS_KEY,
  SetupStore,
  type Stored,
  withAnchors,
} from "./setups";

const FAULTS = {
  damaged: "This set-up is damaged. It is left as it is.",
  newer: "This set-up is from a newer version of Numeraire. Update to open it. It is left as it is.",
};

const CHECK_ADDRESSES = " Check its addresses: they have not followed moved cells until now, and will from now on.";

interface SetupListProps {
  readonly screen: SavingScreen;
  readonly state: ScreenState;
  readonly onOpen: (state: ScreenState) => void;
}

interface Asked {
  readonly verb: string;
  readonly question: string;
  readonly work: () => Promise<void>;
}

/** The pieces of `state` that belong, or that do not belong, in a set-up which is like `setup`. */
function piecesOf({ saves = [] }: SavingScreen, state: ScreenState, setup: ScreenState, belong: boolean): ScreenState {
  const pieces = saves.filter((saved) => (saved.counts?.(setup) ?? true) === belong);
  return Object.fromEntries(
    pieces.flatMap((saved) => (belong || saved.key in state ? [[saved.key, valueIn(state, saved)]] : [])),
  );
}

function captionOf({ saves = [] }: SavingScreen, { state }: NamedSetup): string {
  return saves.flatMap((saved) => saved.caption?.(valueIn(state, saved)) ?? []).join(", ");
}

/** The screen's named set-ups, which are saved in the workbook. */
export function SetupList({ screen, state, onOpen }: SetupListProps): ReactNode {
  const [{ workbook }, layout] = [useHost(), useLayout()];
  const store = useMemo(() => new SetupStore(workbook, SETUPS_KEY, screen), [workbook, screen]);
  const { problem, run, forget } = useAction();
  const [name, setName] = useState("");
  const [asked, setAsked] = useState<Asked>();
  // A new object at each change, after which the list is read again.
  const [news, setNews] = useState({ text: "" });
  const { value: stored = [], problem: unread } = useLive(useCallback(() => store.list(), [store, news]));
  const nameInput = useRef<HTMLInputElement>(null);

  async function saveOrAsk(): Promise<void> {
    const trimmed = name.trim();
    if (trimmed === "") throw new Error("Give the set-up a name.");
    const work = async (): Promise<void> => {
      await store.save({ name: trimmed, state: piecesOf(screen, state, state, true) });
      setNews({ text: `Saved "${trimmed}" in the workbook.` });
    };
    const namesake = (await store.list()).find(isNamed(trimmed));
    if (namesake?.fault) throw new Error(`"${trimmed}" is a set-up that cannot be opened here. Choose another name.`);
    const isTaken = namesake?.opened;
    setAsked(isTaken && { verb: "Replace", question: `"${trimmed}" is saved already. Replace it?`, work });
    if (!isTaken) await work();
  }

  async function open(saved: NamedSetup): Promise<void> {
    const opened = await withAnchors(workbook, saved.state);
    const isMigrated = JSON.stringify(opened) !== JSON.stringify(saved.state);
    onOpen({ ...piecesOf(screen, state, opened, false), ...opened });
    if (isMigrated) await store.save({ name: saved.name, state: opened });
    setName(saved.name);
    setAsked(undefined);
    setNews({ text: `Opened "${saved.name}".${isMigrated ? CHECK_ADDRESSES : ""}` });
  }

  function askToDelete(entry: Stored): void {
    const work = async (): Promise<void> => {
      await store.delete(entry);
      setNews({ text: `Deleted "${entry.name}".` });
    };
    setAsked({ verb: "Delete", question: `Delete "${entry.name}" from the workbook?`, work });
  }

  function answer(isYes: boolean): void {
    if (isYes && asked) run(asked.work);
    setAsked(undefined);
    nameInput.current?.focus();
  }

  const faulty = stored.filter(({ fault }) => fault).length;
  const counts = [stored.length > faulty && `${stored.length - faulty} saved`, faulty > 0 && `${faulty} unreadable`];
  return (
    <Section title="Set-ups" note={counts.filter(Boolean).join(", ")}>
      {stored.map((entry, i) => {
        const { opened, fault } = entry;
        return (
          <div key={i} className={layout.row}>
            <div>
              <div>{entry.name ?? "Without a name"}</div>
              <Caption1 block className={layout.quiet}>
                {fault ? FAULTS[fault] : captionOf(screen, opened)}
              </Caption1>
            </div>
            {opened && (
              <>
                <Button size="small" aria-label={`Open ${opened.name}`} onClick={() => run(() => open(opened))}>
                  Open
                </Button>
                <Button size="small" aria-label={`Delete ${opened.name}`} onClick={() => askToDelete(entry)}>
                  Delete
                </Button>
              </>
            )}
          </div>
        );
      })}
      <Field label="Save this set-up as" size="small" hint={{ children: news.text, "aria-live": "polite" }}>
        <div className={layout.row}>
          <Input
            ref={nameInput}
            placeholder="Name"
            maxLength={MOST_NAME_CHARACTERS}
            value={name}
            onChange={(_, { value }) => {
              forget();
              setName(value);
            }}
            onKeyDown={({ key }) => key === "Enter" && run(saveOrAsk)}
          />
          <Button size="small" onClick={() => run(saveOrAsk)}>
            Save
          </Button>
        </div>
      </Field>
      {asked && (
        <Question verb={asked.verb} onAnswer={answer}>
          {asked.question}
        </Question>
      )}
      <Problem message={problem ?? unread} />
    </Section>
  );
}
