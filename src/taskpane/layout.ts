import { makeStyles, tokens } from "@fluentui/react-components";

/** The few arrangements that every screen is made of. */
export const useLayout = makeStyles({
  stack: { display: "grid", gridTemplateColumns: "minmax(0, 1fr)", rowGap: tokens.spacingVerticalM },
  tightStack: { display: "grid", gridTemplateColumns: "minmax(0, 1fr)", rowGap: tokens.spacingVerticalXS },
  /** The first child takes the room that the others leave. */
  row: {
    display: "flex",
    minWidth: 0,
    alignItems: "center",
    columnGap: tokens.spacingHorizontalS,
    "> *": { flexShrink: 0 },
    "> :first-child": { flex: "1 1 0", minWidth: 0 },
  },
  quiet: { color: tokens.colorNeutralForeground3 },
});
