import { Button, Caption1, Card, SearchBox } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { examples } from "../worksheet/examples/examples";
import type { ExampleSheet } from "../worksheet/examples/sheet";
import { STYLES } from "../worksheet/examples/styles";
import { topicsIn } from "./functions/topics";
import { useHost } from "./host";
import { Problem, useAction } from "./parts/action";
import { useLayout } from "./parts/layout";
import { search } from "./parts/search";
import { insertExample } from "./workbook/insert-example";

function formulasOn({ blocks }: ExampleSheet): string {
  return blocks.flatMap(({ cells }) => cells.flat().flatMap(({ formula }) => formula ?? [])).join(" ");
}

export function ExamplesScreen(): ReactNode {
  const layout = useLayout();
  const [query, setQuery] = useState("");
  const found = search(examples, query, (example) => [
    example.name,
    example.summary,
    formulasOn(example),
    topicsIn(formulasOn(example)),
  ]);
  return (
    <div className={layout.stack}>
      <SearchBox
        aria-label="Search examples"
        placeholder="Search by topic or function"
        style={{ maxWidth: "none" }}
        value={query}
        onChange={(_, { value }) => setQuery(value)}
      />
      <Caption1 className={layout.quiet}>
        Each goes on a new sheet, with illustrative data. Change an <Sample role="input">input</Sample>, and the{" "}
        <Sample role="output">results</Sample> follow.
      </Caption1>
      {found.map((example) => (
        <ExampleCard key={example.name} example={example} />
      ))}
      {found.length === 0 && <span role="status">No example matches “{query}”.</span>}
    </div>
  );
}

function Sample({ role, children }: { role: "input" | "output"; children: string }): ReactNode {
  const { color, fill } = STYLES[role];
  return <span style={{ color, background: fill, padding: "0 4px", borderRadius: 2 }}>{children}</span>;
}

function ExampleCard({ example }: { example: ExampleSheet }): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run } = useAction();
  const [inserted, setInserted] = useState<string>();
  return (
    <Card appearance="outline">
      <div className={layout.tightStack}>
        <div className={layout.row}>
          <h2 className={layout.heading}>{example.name}</h2>
          <Button
            size="small"
            aria-label={`Insert ${example.name}`}
            disabledFocusable={isBusy}
            onClick={() => run(async () => setInserted((await insertExample(workbook, example)).sheetName))}
          >
            Insert
          </Button>
        </div>
        <Caption1 className={layout.quiet}>{example.summary}</Caption1>
        {inserted && <Caption1 role="status">Added as the sheet {inserted}.</Caption1>}
        <Problem message={problem} />
      </div>
    </Card>
  );
}
