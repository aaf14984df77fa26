import { Checkbox, Label } from "@fluentui/react-components";
import { type ReactNode, useId } from "react";
import { DATE } from "../../worksheet/examples/styles";
import { formatsUnder } from "../../worksheet/result-formats";

interface TicksProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly titleOf?: (name: Name) => string;
  /** One that is not is greyed, and shown without its tick. */
  readonly isPossible?: (name: Name) => boolean;
  readonly chosen: readonly Name[];
  readonly onChange: (chosen: Name[]) => void;
}

/** A row of check boxes. What is chosen keeps the order of the names. */
export function Ticks<Name extends string>(props: TicksProps<Name>): ReactNode {
  const { label, names, titleOf = String, isPossible = () => true, chosen, onChange } = props;
  const id = useId();
  return (
    <div role="group" aria-labelledby={id}>
      <Label id={id} weight="semibold">
        {label}
      </Label>
      <div style={{ marginInline: -8 }}>
        {names.map((name) => (
          <Checkbox
            key={name}
            label={{ children: titleOf(name), style: { paddingInline: "0 6px" } }}
            disabled={!isPossible(name)}
            checked={isPossible(name) && chosen.includes(name)}
            onChange={() => onChange(names.filter((one) => chosen.includes(one) !== (one === name)))}
          />
        ))}
      </div>
    </div>
  );
}

export type AxisValue = number | Date | string;

/** A column as a chart's axis takes it: all numbers, all dates or all labels. */
export function axisValues(label: string, cells: readonly unknown[]): AxisValue[] {
  if (!cells.every((cell) => typeof cell === "number")) return cells.map(String);
  const areDates = formatsUnder(label, cells).every((format) => format === DATE);
  return areDates ? cells.map((serial) => new Date(Date.UTC(1899, 11, 30 + serial))) : [...cells];
}
