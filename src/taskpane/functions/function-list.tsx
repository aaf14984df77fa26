import { Button, Caption1, makeStyles, SearchBox, tokens } from "@fluentui/react-components";
import { type ReactNode, useEffect, useRef } from "react";
import { catalogue } from "../../worksheet/catalogue";
import type { WorksheetFunction } from "../../worksheet/define";
import { useLayout } from "../parts/layout";
import { search } from "../parts/search";
import { optionsOf } from "./help";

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

function textsOf(description: WorksheetFunction): string[] {
  const { name, summary, details = "", argumentNames } = description;
  return [name, summary, [details, ...argumentNames, ...Object.keys(optionsOf(description))].join(" ")];
}

interface FunctionListProps {
  readonly query: string;
  /** The function that the user has come back from, which gets the focus. */
  readonly last: WorksheetFunction | undefined;
  readonly onQuery: (query: string) => void;
  readonly onOpen: (description: WorksheetFunction) => void;
}

export function FunctionList({ query, last, onQuery, onOpen }: FunctionListProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const found = search(catalogue, query, textsOf);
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
