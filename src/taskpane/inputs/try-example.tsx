import { Button, Caption1 } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { addressOf } from "../../cells/address";
import { examples } from "../../worksheet/examples/examples";
import { areaOf, type ExampleSheet, placedCells } from "../../worksheet/examples/sheet";
import { explain } from "../functions/explain";
import { type Host, useHost } from "../host";
import { Problem, useAction } from "../parts/action";
import { useLayout } from "../parts/layout";
import { anchored } from "../workbook/anchors";
import { insertExample } from "../workbook/insert-example";
import type { Binding } from "../workbook/references";
import type { Sources } from "./call";

const formulasOn = ({ blocks }: ExampleSheet, functionName: string): string[] =>
  placedCells(blocks).flatMap(({ formula }) => (formula?.startsWith(`=${functionName}(`) ? [formula] : []));

/** Adds the example, and gives the cells that its first formula for each function reads, and then its last. */
async function insertBound(
  host: Host,
  functionNames: readonly string[],
  example = examples.find((sheet) => functionNames.every((name) => formulasOn(sheet, name).length > 0)),
): Promise<[first: Sources, last: Sources]> {
  if (!example) throw new Error(`No example calls ${functionNames.join(" and ")}.`);
  const { sheetId, sheetName } = await insertExample(host.workbook, example);
  const area = { sheetId, sheetName, row: 0, column: 0, rows: 1, columns: 1 };
  const spills = example.blocks.filter((block) => block.spills).map((block) => addressOf(areaOf(block)));
  const bindings = new Map<string, Promise<Binding>>();
  function bind(cells: Binding): Promise<Binding> {
    const address = addressOf(cells);
    if (!bindings.has(address))
      bindings.set(address, anchored(host.workbook, { ...cells, isSpill: cells.isSpill || spills.includes(address) }));
    return bindings.get(address)!;
  }
  const readBy = async (which: number): Promise<Sources> => {
    const calls = await Promise.all(
      functionNames.map((name) => explain(host, { formula: formulasOn(example, name).at(which)!, area }, false)),
    );
    const areas = calls.flatMap(([{ given }]) =>
      Object.entries(given).flatMap(([name, argument]) =>
        argument?.area && name !== "options" ? [[name, argument.area] as const] : [],
      ),
    );
    return Object.fromEntries(
      await Promise.all(areas.map(async ([name, cells]) => [name, await bind(cells)] as const)),
    );
  };
  return Promise.all([readBy(0), readBy(-1)]);
}

interface TryExampleProps {
  /** Those that the screen calls. */
  readonly functionNames: readonly string[];
  /** By default, the first that calls them all. */
  readonly example?: ExampleSheet;
  readonly label?: string;
  readonly onBound: (sources: Sources, ofLastFormulas: Sources) => void;
  /** What the screen is for. */
  readonly children: ReactNode;
}

/** A newcomer's way into a screen: an example sheet, with its ranges as the inputs. */
export function TryExample({
  functionNames,
  example,
  label = "Try an example",
  onBound,
  children,
}: TryExampleProps): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const { isBusy, problem, run } = useAction();
  return (
    <div className={layout.tightStack}>
      <div className={layout.row}>
        <Caption1 className={layout.quiet}>{children}</Caption1>
        <Button
          size="small"
          title="Adds a sheet of illustrative data, and takes the inputs from it"
          disabledFocusable={isBusy}
          onClick={() => run(async () => onBound(...(await insertBound(host, functionNames, example))))}
        >
          {label}
        </Button>
      </div>
      <Problem message={problem} />
    </div>
  );
}
