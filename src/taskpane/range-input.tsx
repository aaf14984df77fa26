import { Button, Field, Input } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { useAction } from "./action";
import { useHost } from "./host";
import { useLayout } from "./layout";
import { describeArea, type SheetArea } from "./workbook";

interface RangeInputProps {
  readonly label: string;
  /** Shown until a range is chosen. */
  readonly help: string;
  readonly optional?: boolean;
  readonly area: SheetArea | undefined;
  readonly onChange: (area: SheetArea | undefined) => void;
}

/** An argument that is taken from the cells selected on the sheet. */
export function RangeInput({ label, help, optional, area, onChange }: RangeInputProps): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { problem, run } = useAction();
  return (
    <Field
      label={{ children: optional ? `${label} (optional)` : label, weight: "semibold" }}
      hint={area ? undefined : help}
      validationMessage={problem}
    >
      <div className={layout.row}>
        <Input readOnly appearance="filled-darker" placeholder="No cells yet" value={area ? describeArea(area) : ""} />
        {optional && area ? (
          <Button aria-label={`Clear ${label}`} onClick={() => onChange(undefined)}>
            Clear
          </Button>
        ) : (
          <Button
            aria-label={`Use selection for ${label}`}
            onClick={() => run(async () => onChange(await workbook.selection()))}
          >
            Use selection
          </Button>
        )}
      </div>
    </Field>
  );
}
