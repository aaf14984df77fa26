import { Caption1 } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import type { Fields } from "../../cells/reader";
import type { WorksheetFunction } from "../../worksheet/define";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { OptionsEditor } from "../parts/options-editor";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import { areSources, is, namesOnly, type Saved } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { isBinding } from "../workbook/references";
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
  const look = useCallback(
    async (signal: AbortSignal) => {
      const readings = await readSources(workbook, sources, { signal });
      const key = JSON.stringify(readings);
      if (last.current?.key !== key || last.current.sources !== sources) last.current = { sources, key, readings };
      return last.current.readings;
    },
    [workbook, sources],
  );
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
  /** The example's options that were last dropped, as an input was given other cells. */
  readonly dropped: string;
  readonly fold: readonly [isOpen: boolean, setOpen: (isOpen: boolean) => void];
  readonly bind: (name: string, source: Sources[string]) => void;
  readonly choose: (choices: Choices) => void;
  /** Replaces everything with an example's, and folds the inputs away. Its choices last as long as its cells. */
  readonly fill: (sources: Sources, choices?: Choices) => void;
}

export interface FormState {
  readonly inputs: Sources;
  readonly options: Choices;
  /** The options that an example set, and that the user has not changed. */
  readonly suggested: readonly string[];
}

/** For `useForm`, on a screen that has the arguments and the options of these functions. */
export function savedForm(descriptions: readonly WorksheetFunction[], inputs: Sources = {}): Saved<FormState> {
  const argumentNames = descriptions.flatMap((description) => description.argumentNames);
  const optionNames = descriptions.flatMap((description) => Object.keys(optionsOf(description)));
  return {
    key: "form",
    initial: { inputs, options: {}, suggested: [] },
    fits: is.shape({ inputs: areSources, options: is.recordOf(is.text), suggested: is.listOf(is.text) }),
    isKnown: (form) => namesOnly(form.inputs, argumentNames) && namesOnly(form.options, optionNames),
  };
}

/**
 * Inputs and options that do not count at present are kept, but not used or shown.
 * @param fieldsFor The options that count with these inputs.
 */
export function useForm(
  description: WorksheetFunction,
  fieldsFor: (sources: Sources) => Fields,
  saved: Saved<FormState>,
): Form {
  const [{ inputs, options, suggested }, setState] = useSaved(saved);
  const [dropped, setDropped] = useState("");
  const fold = useState(true);
  const sources = useMemo(() => only(inputs, (name) => name in description.arguments), [inputs, description]);
  const fields = fieldsFor(sources);
  const choices = only(options, (name) => name in fields);
  return {
    call: useCall(description, sources, optionsText(Object.entries(choices))),
    sources,
    fields,
    choices,
    isReady: isComplete(description, sources),
    dropped,
    fold,
    bind(name, source) {
      const gone = source && isBinding(source) ? suggested : [];
      if (gone.length > 0) setDropped(optionsText(gone.map((option) => [option, options[option]])));
      setState((old) => ({
        inputs: { ...old.inputs, [name]: source },
        options: only(old.options, (option) => !gone.includes(option)),
        suggested: old.suggested.filter((option) => !gone.includes(option)),
      }));
    },
    choose(chosen) {
      const next = { ...only(options, (name) => !(name in fields)), ...chosen };
      setDropped("");
      setState((old) => ({
        ...old,
        options: next,
        suggested: suggested.filter((name) => next[name] === options[name]),
      }));
    },
    fill(bound, chosen = {}) {
      setState({ inputs: bound, options: chosen, suggested: Object.keys(chosen) });
      setDropped("");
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
  if (Object.keys(editor.fields).length === 0) return null;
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
      <Section title="Inputs" note={form.isReady ? sheetsOf(form.call.readings) : undefined} fold={form.fold}>
        <FunctionInputs call={form.call} kinds={kinds} sources={form.sources} onChange={form.bind} />
      </Section>
      <OptionsSection title="Options" fields={form.fields} values={form.choices} onChange={form.choose} />
      {children}
      {form.dropped && (
        <Caption1 block role="status" style={{ marginTop: 4 }}>
          The example's options no longer apply: {form.dropped}.
        </Caption1>
      )}
    </div>
  );
}
