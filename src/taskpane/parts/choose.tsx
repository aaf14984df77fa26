import { Field, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";

interface ChooseProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly chosen: Name;
  readonly onChoose: (name: Name) => void;
}

/** Picks what a result shows. With one name there is nothing to pick, and it is not drawn. */
export function Choose<Name extends string>({ label, names, chosen, onChoose }: ChooseProps<Name>): ReactNode {
  if (names.length < 2) return null;
  return (
    <Field label={label} size="small" orientation="horizontal">
      <Select
        select={{ style: { minWidth: 0, width: "100%" } }}
        value={names.indexOf(chosen)}
        onChange={({ target }) => onChoose(names[target.selectedIndex])}
      >
        {names.map((name, i) => (
          <option key={i} value={i}>
            {name}
          </option>
        ))}
      </Select>
    </Field>
  );
}

/** A choice that falls back on `usual` while what was chosen is not among the names. */
export function useChoice<Name extends string>(
  names: readonly Name[],
  usual = names[0],
): Omit<ChooseProps<Name>, "label"> {
  const [wanted, onChoose] = useState<Name>();
  return { names, chosen: names.find((name) => name === wanted) ?? usual, onChoose };
}
