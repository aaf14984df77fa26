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

/** A part of a screen that starts folded. `note` says enough of what is inside that no setting is hidden. */
export function Section({ title, note, children }: { title: string; note?: string; children: ReactNode }): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  return (
    <Accordion collapsible className={styles.section}>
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
