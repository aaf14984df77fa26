import { Tab, TabList } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import type { WorksheetFunction } from "../../worksheet/define";
import { useLayout } from "../parts/layout";
import { FunctionList } from "./function-list";
import { FunctionPage } from "./function-page";
import { SelectedCell } from "./selected-cell";

type View =
  | { readonly kind: "list"; readonly last?: WorksheetFunction }
  | { readonly kind: "page"; readonly description: WorksheetFunction }
  | { readonly kind: "cell" };

export function FunctionsScreen(): ReactNode {
  const layout = useLayout();
  const [view, setView] = useState<View>({ kind: "list" });
  const [query, setQuery] = useState("");
  const open = (description: WorksheetFunction): void => setView({ kind: "page", description });
  return (
    <div className={layout.stack}>
      <TabList
        aria-label="Views of functions"
        appearance="subtle-circular"
        size="small"
        selectedValue={view.kind === "cell" ? "cell" : "list"}
        onTabSelect={(_, { value }) => setView({ kind: value as "cell" | "list" })}
      >
        <Tab value="list">Browse</Tab>
        <Tab value="cell">Selected cell</Tab>
      </TabList>
      {view.kind === "list" && <FunctionList query={query} last={view.last} onQuery={setQuery} onOpen={open} />}
      {view.kind === "page" && (
        <FunctionPage description={view.description} onBack={() => setView({ kind: "list", last: view.description })} />
      )}
      {view.kind === "cell" && <SelectedCell onOpen={open} />}
    </div>
  );
}
