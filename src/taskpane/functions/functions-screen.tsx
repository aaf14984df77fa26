import { Button, Caption1, makeStyles, SearchBox, Tab, TabList, tokens } from "@fluentui/react-components";
import { createContext, type ReactNode, useContext, useEffect, useRef, useState } from "react";
import { catalogue } from "../../worksheet/catalogue";
import type { WorksheetFunction } from "../../worksheet/define";
import { useHost } from "../host";
import { useLayout } from "../parts/layout";
import { FunctionPage } from "./function-page";
import { Reenter } from "./reenter";
import { SelectedCell } from "./selected-cell";
import { searchFunctions } from "./topics";

/** Counts the times that Explain this cell has been chosen. */
export const ExplanationsContext = createContext(0);

const useStyles = makeStyles({
  list: { listStyleType: "none", padding: 0, marginBlock: 0, marginInline: `calc(-1 * ${tokens.spacingHorizontalS})` },
  entry: {
    display: "grid",
    justifyContent: "start",
    width: "100%",
    textAlign: "left",
    paddingInline: tokens.spacingHorizontalS,
    color: tokens.colorNeutralForeground1,
  },
});

interface FunctionListProps {
  readonly query: string;
  /** The function that the user has come back from, which gets the focus. */
  readonly last: WorksheetFunction | undefined;
  readonly onQuery: (query: string) => void;
  readonly onOpen: (description: WorksheetFunction) => void;
}

function FunctionList({ query, last, onQuery, onOpen }: FunctionListProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const found = searchFunctions(query);
  const lastEntry = useRef<HTMLButtonElement>(null);
  useEffect(() => lastEntry.current?.focus(), []);
  return (
    <div className={layout.tightStack}>
      <SearchBox
        aria-label="Search functions"
        placeholder="Search by name, topic or option"
        style={{ maxWidth: "none" }}
        value={query}
        onChange={(_, { value }) => onQuery(value)}
        onKeyDown={({ key }) => key === "Enter" && found.length > 0 && onOpen(found[0])}
      />
      <Caption1 role="status" className={layout.quiet}>
        {found.length === 0 ? `No function matches “${query}”.` : `${found.length} of ${catalogue.length} functions`}
      </Caption1>
      <ul className={styles.list}>
        {found.map((description) => (
          <li key={description.name}>
            <Button
              ref={description === last ? lastEntry : undefined}
              appearance="subtle"
              className={styles.entry}
              onClick={() => onOpen(description)}
            >
              {description.name} <Caption1 className={layout.quiet}>{description.summary}</Caption1>
            </Button>
          </li>
        ))}
      </ul>
    </div>
  );
}

type View =
  | { readonly kind: "list"; readonly last?: WorksheetFunction }
  | { readonly kind: "page"; readonly description: WorksheetFunction }
  | { readonly kind: "cell" | "reenter" };

export function FunctionsScreen(): ReactNode {
  const layout = useLayout();
  const [view, setView] = useState<View>({ kind: "list" });
  const [query, setQuery] = useState("");
  const { workbook } = useHost();
  const explanations = useContext(ExplanationsContext);
  useEffect(() => void (explanations > 0 && setView({ kind: "cell" })), [explanations]);
  const open = (description: WorksheetFunction): void => setView({ kind: "page", description });
  return (
    <div className={layout.stack}>
      <TabList
        aria-label="Views of functions"
        appearance="subtle-circular"
        size="small"
        selectedValue={view.kind === "page" ? "list" : view.kind}
        onTabSelect={(_, { value }) => setView({ kind: value as "list" | "cell" | "reenter" })}
      >
        <Tab value="list">Browse</Tab>
        <Tab value="cell">Selected cell</Tab>
        {workbook.reenter && <Tab value="reenter">Re-enter</Tab>}
      </TabList>
      {view.kind === "list" && <FunctionList query={query} last={view.last} onQuery={setQuery} onOpen={open} />}
      {view.kind === "page" && (
        <FunctionPage description={view.description} onBack={() => setView({ kind: "list", last: view.description })} />
      )}
      {view.kind === "cell" && <SelectedCell onOpen={open} />}
      {view.kind === "reenter" && <Reenter />}
    </div>
  );
}
