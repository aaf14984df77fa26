import { Button, Field, Input, Select } from "@fluentui/react-components";
import { type ReactNode, useId } from "react";
import type { Field as Option, Fields } from "../../cells/reader";
import { useLayout } from "./layout";

type Values = Readonly<Record<string, string>>;

interface OptionsEditorProps {
  readonly fields: Fields;
  /** The options that the user has added, as typed. */
  readonly values: Values;
  readonly onChange: (values: Values) => void;
}

/** A function has dozens of options and a user sets a few, so each is shown only once it is picked. */
export function OptionsEditor({ fields, values, onChange }: OptionsEditorProps): ReactNode {
  const without = (name: string): Values => Object.fromEntries(Object.entries(values).filter(([key]) => key !== name));
  return (
    <>
      <Select
        aria-label="Add an option"
        value=""
        onChange={(_, { value: name }) => onChange({ ...values, [name]: "" })}
      >
        <option value="" disabled>
          Add an option…
        </option>
        {Object.entries(fields).map(([name, { help }]) => (
          <option key={name} title={help} disabled={name in values}>
            {name}
          </option>
        ))}
      </Select>
      {Object.entries(values).map(([name, value]) => (
        <OptionInput
          key={name}
          name={name}
          option={fields[name]}
          value={value}
          onChange={(typed) => onChange({ ...values, [name]: typed })}
          onRemove={() => onChange(without(name))}
        />
      ))}
    </>
  );
}

interface OptionInputProps {
  readonly name: string;
  readonly option: Option<unknown>;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly onRemove: () => void;
}

function OptionInput({ name, option, value, onChange, onRemove }: OptionInputProps): ReactNode {
  const layout = useLayout();
  const choicesId = useId();
  return (
    <Field label={name} hint={option.help.replaceAll("`", "")} size="small">
      <div className={layout.row}>
        <Input
          list={choicesId}
          placeholder={String(option.fallback ?? option.reader.accepts)}
          value={value}
          onChange={(_, typed) => onChange(typed.value)}
        />
        <Button appearance="subtle" size="small" aria-label={`Remove ${name}`} onClick={onRemove}>
          Remove
        </Button>
        <datalist id={choicesId}>
          {option.reader.choices?.map((choice) => (
            <option key={choice} value={choice} />
          ))}
        </datalist>
      </div>
    </Field>
  );
}
