import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";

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
  /** Its children share the width equally. */
  columns: {
    display: "grid",
    gridAutoFlow: "column",
    gridAutoColumns: "minmax(0, 1fr)",
    columnGap: tokens.spacingHorizontalS,
  },
  title: { ...typographyStyles.subtitle2, margin: 0 },
  heading: { ...typographyStyles.body1Strong, margin: 0 },
  code: {
    ...typographyStyles.caption1,
    fontFamily: tokens.fontFamilyMonospace,
    display: "block",
    padding: tokens.spacingHorizontalS,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  quiet: { color: tokens.colorNeutralForeground3 },
});
