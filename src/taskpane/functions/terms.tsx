import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactNode } from "react";

export interface Term {
  readonly name: string;
  /** Shown to the right of the name. */
  readonly aside?: ReactNode;
  readonly meaning: string;
}

const useStyles = makeStyles({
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
export function Terms({ terms }: { terms: readonly Term[] }): ReactNode {
  const styles = useStyles();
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
