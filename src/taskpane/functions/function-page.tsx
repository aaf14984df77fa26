import {
  Button,
  Caption1,
  Link,
  makeStyles,
  mergeClasses,
  Spinner,
  tokens,
  typographyStyles,
} from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useRef } from "react";
import type { Spill } from "../../cells/cell";
import type { WorksheetFunction } from "../../worksheet/define";
import { blockBounds } from "../../worksheet/examples/sheet";
import { resultOrigin } from "../../worksheet/result-formats";
import { useHost } from "../host";
import { Problem, useAction } from "../parts/action";
import { useLayout } from "../parts/layout";
import { TableView } from "../parts/table-view";
import { useLive } from "../parts/use-live";
import { callFunction } from "../parts/use-run";
import { WriteToSheet } from "../parts/write-to-sheet";
import { insertExample } from "../workbook/insert-example";
import { literal, optionsOf, REFERENCE_FOLDER, referenceLink, shownSignature } from "./help";
import { inputBlock, inputSheet } from "./input-block";
import { markdownRenderer } from "./markdown";

export interface HelpTerm {
  readonly name: string;
  /** Shown to the right of the name. */
  readonly aside?: ReactNode;
  readonly meaning: string;
}

const useTermStyles = makeStyles({
  terms: {
    ...typographyStyles.caption1,
    margin: 0,
    "> div": { paddingBlock: tokens.spacingVerticalSNudge, borderTop: `1px solid ${tokens.colorNeutralStroke3}` },
    "& dt": { display: "flex", justifyContent: "space-between", columnGap: tokens.spacingHorizontalM },
    "& dd": { margin: 0, color: tokens.colorNeutralForeground3 },
  },
  name: { fontWeight: tokens.fontWeightSemibold, flexShrink: 0 },
  aside: { overflow: "hidden", textOverflow: "ellipsis", whiteSpace: "nowrap" },
});

/** A list of arguments or options. */
export function Terms({ terms }: { terms: readonly HelpTerm[] }): ReactNode {
  const styles = useTermStyles();
  return (
    <dl className={styles.terms}>
      {terms.map(({ name, aside, meaning }) => (
        <div key={name}>
          <dt>
            <span className={styles.name}>{name}</span> <span className={styles.aside}>{aside}</span>
          </dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

const markdown = markdownRenderer(REFERENCE_FOLDER).use({
  // A link that was followed in place would unload the add-in, formulas and all.
  hooks: { postprocess: (html) => html.replaceAll("<a href", '<a target="_blank" rel="noreferrer" href') },
});

const useStyles = makeStyles({
  links: { display: "flex", justifyContent: "space-between" },
  title: { outlineStyle: "none" },
  details: {
    ...typographyStyles.caption1,
    "& p, & ul": { marginBlock: `0 ${tokens.spacingVerticalXS}` },
    "& code": { fontFamily: tokens.fontFamilyMonospace, fontSize: "11px" },
    "& pre": { whiteSpace: "pre-wrap" },
    "& a": { color: tokens.colorBrandForegroundLink },
    "& th": { textAlign: "left" },
  },
});

function argumentTerms({ arguments: args }: WorksheetFunction): HelpTerm[] {
  return Object.entries(args).map(([name, { help, kind, optional }]) => ({
    name,
    aside: [optional && "optional", kind === "each" && "a range spills"].filter(Boolean).join(", "),
    meaning: kind === "options" ? 'Text such as "name=value; name=value", or a range of names and values.' : help,
  }));
}

function optionTerms(description: WorksheetFunction): HelpTerm[] {
  return Object.entries(optionsOf(description)).map(([name, { help, reader, fallback }]) => ({
    name,
    aside: fallback === undefined ? undefined : `default ${String(fallback)}`,
    meaning: `${help} Takes ${reader.accepts}.`,
  }));
}

interface FunctionPageProps {
  readonly description: WorksheetFunction;
  readonly onBack: () => void;
}

export function FunctionPage({ description, onBack }: FunctionPageProps): ReactNode {
  const { engine, workbook } = useHost();
  const [layout, styles] = [useLayout(), useStyles()];
  const { name, summary, details, example } = description;
  const runExample = useCallback(
    (signal?: AbortSignal): Promise<Spill> => callFunction(engine, name, example, { signal }),
    [engine, name, example],
  );
  const result = useLive(runExample);
  const newSheet = useAction();
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => title.current?.focus(), []);
  const options = optionTerms(description);
  const origin = resultOrigin(description, example[description.argumentNames.indexOf("options")]);

  return (
    <article className={layout.stack}>
      <div className={styles.links}>
        <Link onClick={onBack}>‹ All functions</Link>
        <Link href={referenceLink(name)} target="_blank" rel="noreferrer">
          Reference page
        </Link>
      </div>
      <div className={layout.tightStack}>
        <h2 ref={title} tabIndex={-1} className={mergeClasses(layout.title, styles.title)}>
          {name}
        </h2>
        <span>{summary}</span>
      </div>
      <code className={layout.code}>{shownSignature(description)}</code>
      <div className={layout.tightStack}>
        <Button
          appearance="primary"
          disabledFocusable={newSheet.isBusy}
          onClick={() =>
            newSheet.run(async () => void (await insertExample(workbook, inputSheet(description, await runExample()))))
          }
        >
          Insert on a new sheet
        </Button>
        <Problem message={newSheet.problem} />
        <WriteToSheet
          label="Insert at the selected cell"
          hint="You get the formula, and labelled inputs filled in from the example."
          planAt={async (selection) => {
            const blocks = inputBlock(description, await runExample(), selection);
            return { area: { ...selection, ...blockBounds(blocks) }, blocks };
          }}
          subject={[description]}
        />
      </div>
      <Section heading="Arguments">
        <Terms terms={argumentTerms(description)} />
      </Section>
      {details && (
        <Section heading="Details">
          <div
            className={styles.details}
            dangerouslySetInnerHTML={{ __html: markdown.parse(details, { async: false }) }}
          />
        </Section>
      )}
      <Section heading="Example">
        <code className={layout.code}>{`=${name}(${example.map(literal).join(", ")})`}</code>
        {result.value ? (
          <TableView label={`Result of ${name}`} table={result.value} origin={origin} />
        ) : (
          !result.problem && <Spinner size="tiny" label="Calculating" />
        )}
        <Problem message={result.problem} />
        <Caption1 className={layout.quiet}>The data is illustrative.</Caption1>
      </Section>
      {options.length > 0 && (
        <Section heading="Options">
          <Terms terms={options} />
        </Section>
      )}
    </article>
  );
}

function Section({ heading, children }: { heading: string; children: ReactNode }): ReactNode {
  const layout = useLayout();
  return (
    <div className={layout.tightStack}>
      <h3 className={layout.heading}>{heading}</h3>
      {children}
    </div>
  );
}
