import { Button, Field, Input } from "@fluentui/react-components";
import { type ReactNode, useRef, useState } from "react";
import { useHost } from "../host";
import { isTyped, isValue, referenceTo, resolve, type Source } from "../workbook/references";
import { useAction } from "./action";
import { useLayout } from "./layout";

interface RangeInputProps {
  readonly label: string;
  /** Shown until cells are chosen. */
  readonly help: string;
  /** Shown once they are: what they were understood to be, say. */
  readonly note?: ReactNode;
  /** Shown in its place: what is wrong with them. */
  readonly fault?: ReactNode;
  readonly warning?: ReactNode;
  readonly optional?: boolean;
  readonly source: Source | undefined;
  /** Gives undefined as soon as the user types, so that old cells are never used under new text. */
  readonly onChange: (source: Source | undefined) => void;
}

/** An argument that is taken from the sheet: from the selection, an address or a name. Or one typed value. */
export function RangeInput({
  label,
  help,
  note,
  fault,
  warning,
  optional,
  source,
  onChange,
}: RangeInputProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { problem, run, forget } = useAction();
  const [typed, setTyped] = useState("");
  const latest = useRef(0);

  function bind(find: () => Promise<Source>): void {
    const request = ++latest.current;
    run(async () => {
      const found = await find();
      if (request !== latest.current) return;
      setTyped("");
      onChange(found);
    });
  }

  function bindTyped(): void {
    if (source || typed.trim() === "") return;
    bind(async () => (isValue(typed) ? { typed: typed.trim() } : resolve(workbook, typed, await workbook.selection())));
  }

  const error = problem ?? fault;
  const message = error ?? warning;
  const hint = source ? note : help;
  return (
    <Field
      label={{ children: optional ? `${label} (optional)` : label, weight: "semibold" }}
      hint={hint && !error ? { children: hint } : undefined}
      validationState={error ? "error" : warning ? "warning" : "none"}
      validationMessage={message ? { children: message } : undefined}
    >
      <div className={layout.row}>
        <Input
          input={{ style: { textOverflow: "ellipsis" } }}
          placeholder="Cells or a value"
          spellCheck={false}
          value={source ? (isTyped(source) ? source.typed : referenceTo(source)) : typed}
          onChange={(_, { value }) => {
            latest.current++;
            forget();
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
