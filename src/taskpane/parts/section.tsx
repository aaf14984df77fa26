import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Caption1,
  makeStyles,
  tokens,
} from "@fluentui/react-components";
import type { ReactNode } from "react";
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
