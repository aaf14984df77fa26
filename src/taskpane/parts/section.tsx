import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Caption1,
  makeStyles,
  tokens,
} from "@fluentui/react-components";
import { type ReactNode, useEffect, useRef } from "react";
import { Warning } from "./action";
import { useLayout } from "./layout";

const useStyles = makeStyles({
  header: {
    padding: 0,
    minHeight: "32px",
    fontWeight: tokens.fontWeightSemibold,
    columnGap: tokens.spacingHorizontalXXS,
  },
  note: { marginLeft: "auto", paddingLeft: tokens.spacingHorizontalS, color: tokens.colorNeutralForeground3 },
  panel: { margin: 0, paddingBottom: tokens.spacingVerticalM },
  section: { borderBottom: `1px solid ${tokens.colorNeutralStroke3}` },
});

interface SectionProps {
  readonly title: string;
  readonly note?: string;
  /** For a screen that folds it too. */
  readonly fold?: readonly [isOpen: boolean, setOpen: (isOpen: boolean) => void];
  readonly children: ReactNode;
}

/** A part of a screen that starts folded. `note` says enough of what is inside that no setting is hidden. */
export function Section({ title, note, fold, children }: SectionProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  return (
    <Accordion
      collapsible
      className={styles.section}
      openItems={fold && (fold[0] ? [title] : [])}
      onToggle={(_, { openItems }) => fold?.[1](openItems.length > 0)}
    >
      <AccordionItem value={title}>
        <AccordionHeader button={{ className: styles.header }}>
          {title} {note && <Caption1 className={styles.note}>{note}</Caption1>}
        </AccordionHeader>
        <AccordionPanel className={styles.panel}>
          <div className={layout.stack}>{children}</div>
        </AccordionPanel>
      </AccordionItem>
    </Accordion>
  );
}

interface ResultSectionProps {
  readonly label?: string;
  /** It scrolls into view at first, and whenever this changes. */
  readonly run?: number;
  readonly isStale: boolean;
  readonly children: ReactNode;
}

export function ResultSection({ label = "Result", run, isStale, children }: ResultSectionProps): ReactNode {
  const layout = useLayout();
  const section = useRef<HTMLElement>(null);
  useEffect(() => void section.current?.scrollIntoView({ block: "start" }), [run]);
  return (
    // The margin keeps the button and the progress bar in view.
    <section ref={section} aria-label={label} className={layout.stack} style={{ scrollMarginTop: 96 }}>
      {isStale && <Warning>The inputs have changed since this run. Run again.</Warning>}
      {children}
    </section>
  );
}
