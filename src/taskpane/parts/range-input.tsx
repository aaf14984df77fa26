import { Button, Field, Input } from "@fluentui/react-components";
import { type ReactNode, useRef, useState } from "react";
import { useHost } from "../host";
import { anchored, anchoredArea } from "../workbook/anchors";
import { type Binding, isBinding, isDraft, isTyped, referenceTo, type Source, sourceIn } from "../workbook/references";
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
  /** Where the source's cells are now. */
  readonly area?: Binding;
  readonly placeholder?: string;
  /** Gives a draft as soon as the user types, so that old cells are never used under new text. */
  readonly onChange: (source: Source | undefined) => void;
}

function textOf(source: Source | undefined): string {
  if (!source) return "";
  return isDraft(source) ? source.draft : isTyped(source) ? source.typed : referenceTo(source);
}

const NOT_FOLLOWED = "The workbook took no hidden name for these cells, so they are not followed if they move.";

/** An argument that is taken from the sheet: from the selection, an address or a name. Or one typed value. */
export function RangeInput({
  label,
  help,
  note,
  fault,
  warning,
  optional,
  source,
  area,
  placeholder = "Cells or a value",
  onChange,
}: RangeInputProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run, forget } = useAction();
  const [isTyping, setTyping] = useState(false);
  const latest = useRef(0);

  function bind(find: () => Promise<Source>): void {
    const request = ++latest.current;
    run(async () => {
      const found = await find();
      if (request === latest.current) onChange(found);
    });
  }

  const draft = source && isDraft(source) ? source.draft : undefined;
  function bindTyped(): void {
    setTyping(false);
    if (draft === undefined) return;
    bind(async () => {
      const found = await sourceIn(workbook, draft);
      return isBinding(found) ? anchored(workbook, found) : found;
    });
  }

  const error = problem ?? (draft !== undefined && (isTyping || isBusy) ? undefined : fault);
  const isFixed = source && isBinding(source) && source.name === undefined && source.anchor === undefined;
  const message = error ?? warning ?? (isFixed ? NOT_FOLLOWED : undefined);
  const hint = source && draft === undefined ? note : help;
  return (
    <Field
      label={{ children: optional ? `${label} (optional)` : label, weight: "semibold" }}
      hint={hint && !error ? { children: hint } : undefined}
      validationState={error ? "error" : message ? "warning" : "none"}
      validationMessage={message ? { children: message } : undefined}
    >
      <div className={layout.row}>
        <Input
          input={{ style: { textOverflow: "ellipsis" } }}
          placeholder={placeholder}
          spellCheck={false}
          value={textOf(area ?? source)}
          onChange={(_, { value }) => {
            latest.current++;
            forget();
            setTyping(true);
            onChange(value.trim() === "" ? undefined : { draft: value });
          }}
          onBlur={bindTyped}
          onKeyDown={({ key }) => key === "Enter" && bindTyped()}
        />
        <Button
          aria-label={`Use selection for ${label}`}
          onClick={() => bind(async () => anchoredArea(workbook, await workbook.selection()))}
        >
          Use selection
        </Button>
      </div>
    </Field>
  );
}
