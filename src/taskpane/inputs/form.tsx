import { type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import type { Fields } from "../../cells/reader";
import type { WorksheetFunction } from "../../worksheet/define";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { OptionsEditor } from "../parts/options-editor";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import { type FormCall, optionsText, type Readings, readSources, sheetsOf, type Sources } from "./call";
import { FunctionInputs } from "./function-inputs";
import type { InputKinds } from "./understand";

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

/** By name, as typed. */
export type Choices = Readonly<Record<string, string>>;

export function only<T>(all: Readonly<Record<string, T>>, keeps: (name: string) => boolean): Record<string, T> {
  return Object.fromEntries(Object.entries(all).filter(([name]) => keeps(name)));
}

/** The inputs of a screen that calls several functions, described as if it were one. */
export function withArguments(main: WorksheetFunction, args: WorksheetFunction["arguments"]): WorksheetFunction {
  return { ...main, arguments: args, argumentNames: Object.keys(args) };
}

/** A call with those of the readings and the choices that the function has. */
export function callOn(description: WorksheetFunction, readings: Readings, choices: Choices): FormCall {
  const fields = optionsOf(description);
  return {
    description,
    readings: only(readings, (name) => name in description.arguments),
    options: optionsText(Object.entries(only(choices, (name) => name in fields))),
  };
}

/** Where a screen's inputs are, and the options that are set. */
export interface Form {
  /** On the cells as they are now. */
  readonly call: FormCall;
  readonly sources: Sources;
  readonly fields: Fields;
  readonly choices: Choices;
  readonly isReady: boolean;
  readonly fold: readonly [isOpen: boolean, setOpen: (isOpen: boolean) => void];
  readonly bind: (name: string, source: Sources[string]) => void;
  readonly choose: (choices: Choices) => void;
  /** Replaces everything, and folds the inputs away. */
  readonly fill: (sources: Sources, choices?: Choices) => void;
}

/**
 * Inputs and options that do not count at present are kept, but not used or shown.
 * @param fieldsFor The options that count with these inputs.
 */
export function useForm(
  description: WorksheetFunction,
  fieldsFor: (sources: Sources) => Fields,
  initial: Sources = {},
): Form {
  const [allSources, setSources] = useState(initial);
  const [allChoices, setChoices] = useState<Choices>({});
  const fold = useState(true);
  const sources = useMemo(() => only(allSources, (name) => name in description.arguments), [allSources, description]);
  const fields = fieldsFor(sources);
  const choices = only(allChoices, (name) => name in fields);
  return {
    call: useCall(description, sources, optionsText(Object.entries(choices))),
    sources,
    fields,
    choices,
    isReady: isComplete(description, sources),
    fold,
    bind: (name, source) => setSources((old) => ({ ...old, [name]: source })),
    choose: (chosen) => setChoices({ ...only(allChoices, (name) => !(name in fields)), ...chosen }),
    fill(bound, chosen = {}) {
      setSources(bound);
      setChoices(chosen);
      fold[1](false);
    },
  };
}

interface OptionsSectionProps {
  readonly title: string;
  readonly fields: Fields;
  readonly values: Choices;
  readonly onChange: (values: Choices) => void;
}

export function OptionsSection({ title, ...editor }: OptionsSectionProps): ReactNode {
  const added = Object.keys(editor.values).length;
  return (
    <Section title={title} note={added > 0 ? `${added} set` : "defaults"}>
      <OptionsEditor {...editor} />
    </Section>
  );
}

/** The form's Inputs and Options, each of which folds. The children are further sections. */
export function FormSections(props: { form: Form; kinds: InputKinds; children?: ReactNode }): ReactNode {
  const { form, kinds, children } = props;
  return (
    <div>
      <Section title="Inputs" note={form.isReady ? sheetsOf(form.sources) : undefined} fold={form.fold}>
        <FunctionInputs call={form.call} kinds={kinds} sources={form.sources} onChange={form.bind} />
      </Section>
      <OptionsSection title="Options" fields={form.fields} values={form.choices} onChange={form.choose} />
      {children}
    </div>
  );
}
