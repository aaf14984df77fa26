import { Link } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { addressOf } from "../../cells/address";
import { useHost } from "../host";
import { blamedCells } from "../workbook/references";
import type { SheetArea } from "../workbook/workbook";
import { Problem, useAction } from "./action";

/** Takes the user to some cells. */
export function CellLink({ area, children }: { area: SheetArea; children?: ReactNode }): ReactNode {
  const { workbook } = useHost();
  const { problem, run } = useAction();
  return (
    <span>
      <Link inline style={{ fontSize: "inherit" }} onClick={() => run(() => workbook.select(area))}>
        {children ?? `Go to ${addressOf(area)}`}
      </Link>
      {problem && <span role="alert"> {problem}</span>}
    </span>
  );
}

interface BlamingProblemProps {
  /** A function's own message. */
  readonly message: string;
  /** The cells of its arguments, by name. */
  readonly areas: Parameters<typeof blamedCells>[1];
}

/** A function's refusal, with a link to the cells that it blames. */
export function BlamingProblem({ message, areas }: BlamingProblemProps): ReactNode {
  const blamed = blamedCells(message, areas);
  return <Problem message={message} action={blamed && <CellLink area={blamed} />} />;
}
