import { Field, Input, Select, Textarea } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { NOTE_TEMPLATES } from "../../worksheet/notes/templates";
import type { Choices } from "../inputs/form";
import { Choose } from "../parts/choose";
import { useLayout } from "../parts/layout";
import { templateOf, TERM_HINTS } from "./terms";

interface TermEditorProps {
  readonly terms: Choices;
  readonly fault?: { readonly key: string; readonly problem: string };
  readonly onChange: (terms: Choices) => void;
}

const EDITED = "Your own";

export function TermEditor({ terms, fault, onChange }: TermEditorProps): ReactNode {
  const layout = useLayout();
  const template = templateOf(terms);
  const names = NOTE_TEMPLATES.map(({ name }) => name);
  const start = (name: string): void => {
    const chosen = NOTE_TEMPLATES.find((one) => one.name === name);
    if (chosen) onChange(Object.fromEntries(chosen.terms));
  };
  return (
    <div className={layout.tightStack}>
      <Choose
        label="Template"
        names={template ? names : [EDITED, ...names]}
        chosen={template ?? EDITED}
        onChoose={start}
      />
      {Object.entries(terms).map(([key, value]) => {
        const box = {
          value,
          placeholder: TERM_HINTS[key],
          spellCheck: false,
          style: { minWidth: 0 },
          onChange: (_: unknown, typed: { value: string }): void => onChange({ ...terms, [key]: typed.value }),
        };
        return (
          <Field
            key={key}
            label={key}
            size="small"
            orientation="horizontal"
            validationMessage={fault?.key === key ? fault.problem : undefined}
          >
            {key === "Coupon" ? <Textarea {...box} resize="vertical" /> : <Input {...box} />}
          </Field>
        );
      })}
      <Select
        aria-label="Add a term"
        size="small"
        value=""
        onChange={(_, { value }) => onChange({ ...terms, [value]: "" })}
      >
        <option value="" disabled>
          Add a term
        </option>
        {Object.keys(TERM_HINTS).flatMap((key) => (key in terms ? [] : <option key={key}>{key}</option>))}
      </Select>
    </div>
  );
}
