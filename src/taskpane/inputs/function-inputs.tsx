import { Fragment, type ReactNode, useMemo } from "react";
import { addressOf, type Place } from "../../cells/address";
import { CellLink } from "../parts/cell-link";
import { RangeInput } from "../parts/range-input";
import { blamedCells, type Source } from "../workbook/references";
import type { SheetArea } from "../workbook/workbook";
import type { FormCall, Sources } from "./call";
import { plural } from "./kinds";
import { type InputKinds, understand } from "./understand";

const MOST_LINKS = 4;

function Holes({ area, holes }: { area: SheetArea; holes: readonly Place[] }): ReactNode {
  return (
    <>
      {plural(holes.length, "empty cell")} inside the table:{" "}
      {holes.slice(0, MOST_LINKS).map(({ row, column }, i) => {
        const cell = { ...area, row: area.row + row, column: area.column + column, rows: 1, columns: 1 };
        return (
          <Fragment key={i}>
            {i > 0 && ", "}
            <CellLink area={cell}>{addressOf(cell)}</CellLink>
          </Fragment>
        );
      })}
      {holes.length > MOST_LINKS && " and more"}.
    </>
  );
}

function Fault({ name, problem, area }: { name: string; problem: string; area?: SheetArea }): ReactNode {
  const blamed = blamedCells(problem, { [name]: area });
  // The argument's name would only repeat the label above it.
  const words = problem.replace(new RegExp(`^${name}[,:] `), "");
  return (
    <>
      {words[0].toUpperCase() + words.slice(1)} {blamed && <CellLink area={blamed} />}
    </>
  );
}

interface FunctionInputsProps {
  /** From `useCall`. */
  readonly call: FormCall;
  readonly kinds: InputKinds;
  readonly sources: Sources;
  /** A refusal by the function itself, which is shown under the argument that it blames. */
  readonly refusal?: string;
  readonly onChange: (name: string, source: Source | undefined) => void;
}

/** A range input for each argument but the options. Each says what was understood, or what is wrong and where. */
export function FunctionInputs({ call, kinds, sources, refusal, onChange }: FunctionInputsProps): ReactNode {
  const understood = useMemo(() => understand(call, kinds), [call, kinds]);
  return Object.entries(call.description.arguments).map(([name, { kind, help, optional }]) => {
    if (kind === "options") return null;
    const area = call.readings[name]?.area;
    const { summary, holes = [], problem: own } = understood[name] ?? {};
    const problem = own ?? (summary && refusal?.split(/[,:]/, 1)[0] === name ? refusal : undefined);
    return (
      <RangeInput
        key={name}
        label={kinds[name]?.label ?? name}
        help={(sources[name] ? undefined : summary) ?? kinds[name]?.help ?? help.replaceAll("`", "")}
        optional={optional}
        source={sources[name]}
        area={area}
        // A long sheet name can push the address out of the box.
        note={
          summary ? (
            <>
              {area && (
                <>
                  <CellLink area={area}>{addressOf(area)}</CellLink>:{" "}
                </>
              )}
              {summary}
            </>
          ) : (
            "Waiting for the sheet…"
          )
        }
        fault={problem && <Fault name={name} problem={problem} area={area} />}
        warning={area && holes.length > 0 ? <Holes area={area} holes={holes} /> : undefined}
        onChange={(source) => onChange(name, source)}
      />
    );
  });
}
