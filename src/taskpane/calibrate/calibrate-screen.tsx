import { Button, Caption1, Field, Input, Select } from "@fluentui/react-components";
import { type ReactNode, useCallback, useRef, useState } from "react";
import { useHost } from "../host";
import { Problem, Question, useAction } from "../parts/action";
import { useLayout } from "../parts/layout";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import { functionOf, type PaneCalibrator } from "./calibrator";
import { CalibratorForm } from "./calibrator-form";
import { calibrators, families } from "./calibrators";
import {
  deleteSetup,
  isNamed,
  MOST_NAME_CHARACTERS,
  type NamedSetup,
  onCurrentSheets,
  saveSetup,
  type Stored,
  storedSetups,
} from "./saved-setups";
import { EMPTY_SETUP, type Setup } from "./setup";

const FAULTS = {
  damaged: "This set-up is damaged. It is left as it is.",
  newer: "This set-up is from a newer version of Numeraire. Update to open it. It is left as it is.",
};

interface SetupListProps {
  readonly current: Omit<NamedSetup, "name">;
  readonly onOpen: (opened: NamedSetup) => void;
}

interface Asked {
  readonly verb: string;
  readonly question: string;
  readonly work: () => Promise<void>;
}

/** The set-ups that are saved in the workbook. */
function SetupList({ current, onOpen }: SetupListProps): ReactNode {
  const [{ workbook }, layout] = [useHost(), useLayout()];
  const { problem, run } = useAction();
  const [name, setName] = useState("");
  const [asked, setAsked] = useState<Asked>();
  // A new object at each change, after which the list is read again.
  const [news, setNews] = useState({ text: "" });
  const { value: stored = [], problem: unread } = useLive(useCallback(() => storedSetups(workbook), [workbook, news]));
  const nameInput = useRef<HTMLInputElement>(null);

  async function saveOrAsk(): Promise<void> {
    const trimmed = name.trim();
    if (trimmed === "") throw new Error("Give the set-up a name.");
    const work = async (): Promise<void> => {
      await saveSetup(workbook, { ...current, name: trimmed });
      setNews({ text: `Saved "${trimmed}" in the workbook.` });
    };
    const isTaken = (await storedSetups(workbook)).find(isNamed(trimmed))?.opened;
    setAsked(isTaken && { verb: "Replace", question: `"${trimmed}" is saved already. Replace it?`, work });
    if (!isTaken) await work();
  }

  async function open(saved: NamedSetup): Promise<void> {
    onOpen({ ...saved, setup: await onCurrentSheets(workbook, saved.setup) });
    setName(saved.name);
    setAsked(undefined);
    setNews({ text: `Opened "${saved.name}".` });
  }

  function askToDelete(entry: Stored): void {
    const work = async (): Promise<void> => {
      await deleteSetup(workbook, entry);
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
                {fault ? FAULTS[fault] : opened.calibrator.title}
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
            onChange={(_, { value }) => setName(value)}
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

export function CalibrateScreen(): ReactNode {
  const layout = useLayout();
  const [calibrator, setCalibrator] = useState(calibrators[0]);
  // Each model keeps its set-up while another is in view.
  const [setups, setSetups] = useState<ReadonlyMap<PaneCalibrator, Setup>>(new Map());
  const setup = setups.get(calibrator) ?? EMPTY_SETUP;
  const change = (which: PaneCalibrator, update: (old: Setup) => Setup): void =>
    setSetups((old) => new Map(old).set(which, update(old.get(which) ?? EMPTY_SETUP)));

  /** A model that has no curve yet takes the one in view. */
  function choose(next: PaneCalibrator): void {
    const { curve } = setup.inputs;
    if (curve && "curve" in functionOf(next).arguments && !setups.get(next)?.inputs.curve)
      change(next, (old) => ({ ...old, inputs: { ...old.inputs, curve } }));
    setCalibrator(next);
  }

  return (
    <div className={layout.stack}>
      <SetupList
        current={{ calibrator, setup }}
        onOpen={(opened) => {
          change(opened.calibrator, () => opened.setup);
          setCalibrator(opened.calibrator);
        }}
      />
      <Field label={{ children: "Model", weight: "semibold" }} hint={functionOf(calibrator).summary}>
        <Select value={calibrator.functionName} onChange={({ target }) => choose(calibrators[target.selectedIndex])}>
          {families.map((family) => (
            <optgroup key={family.title} label={family.title}>
              {family.calibrators.map(({ functionName, title }) => (
                <option key={functionName} value={functionName}>
                  {title}
                </option>
              ))}
            </optgroup>
          ))}
        </Select>
      </Field>
      <CalibratorForm
        key={calibrator.functionName}
        calibrator={calibrator}
        setup={setup}
        onChange={(update) => change(calibrator, update)}
      />
    </div>
  );
}
