import { Body1Strong, Button, Caption1, Card } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { examples } from "../examples/examples";
import { Problem, useAction } from "./action";
import { useHost } from "./host";
import { useLayout } from "./layout";
import { insertExample } from "./workbook";

export function ExamplesScreen(): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { isBusy, problem, run } = useAction();
  return (
    <div className={layout.stack}>
      <Caption1 className={layout.quiet}>Each example goes on a new sheet. Its data is illustrative.</Caption1>
      <Problem message={problem} />
      {examples.map((example) => (
        <Card key={example.name} appearance="outline">
          <div className={layout.tightStack}>
            <div className={layout.row}>
              <Body1Strong>{example.name}</Body1Strong>
              <Button
                size="small"
                aria-label={`Insert ${example.name}`}
                disabledFocusable={isBusy}
                onClick={() => run(() => insertExample(workbook, example))}
              >
                Insert
              </Button>
            </div>
            <Caption1 className={layout.quiet}>{example.summary}</Caption1>
          </div>
        </Card>
      ))}
    </div>
  );
}
