import { Button, Field, Input } from "@fluentui/react-components";
import { type ReactNode, useRef, useState } from "react";
import { useHost } from "../host";
import { type Binding, referenceTo, resolve } from "../workbook/references";
import { useAction } from "./action";
import { useLayout } from "./layout";

interface RangeInputProps {
  readonly label: string;
  /** Shown until cells are chosen. */
  readonly help: string;
  /** Shown once they are: what they were understood to be, say. */
  readonly note?: ReactNode;
  readonly optional?: boolean;
  readonly binding: Binding | undefined;
  /** Gives undefined as soon as the user types, so that old cells are never used under new text. */
  readonly onChange: (binding: Binding | undefined) => void;
}

/** An argument that is taken from the sheet: from the selection, an address or a name. */
export function RangeInput({ label, help, note, optional, binding, onChange }: RangeInputProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { problem, run } = useAction();
  const [typed, setTyped] = useState("");
  const latest = useRef(0);

  function bind(find: () => Promise<Binding>): void {
    const request = ++latest.current;
    run(async () => {
      const found = await find();
      if (request !== latest.current) return;
      setTyped("");
      onChange(found);
    });
  }

  function bindTyped(): void {
    if (!binding && typed.trim() !== "") bind(async () => resolve(workbook, typed, await workbook.selection()));
  }

  const hint = binding ? note : help;
  return (
    <Field
      label={{ children: optional ? `${label} (optional)` : label, weight: "semibold" }}
      hint={hint ? { children: hint } : undefined}
      validationMessage={problem}
    >
      <div className={layout.row}>
        <Input
          input={{ style: { textOverflow: "ellipsis" } }}
          placeholder="Address or name"
          spellCheck={false}
          value={binding ? referenceTo(binding) : typed}
          onChange={(_, { value }) => {
            latest.current++;
            setTyped(value);
            onChange(undefined);
          }}
          onBlur={bindTyped}
          onKeyDown={({ key }) => key === "Enter" && bindTyped()}
        />
        <Button aria-label={`Use selection for ${label}`} onClick={() => bind(() => workbook.selection())}>
          Use selection
        </Button>
      </div>
    </Field>
  );
}
