import { makeStyles, MessageBar, MessageBarBody, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactNode, useEffect, useRef } from "react";
import { useLayout } from "../parts/layout";
import { WriteToSheet } from "../parts/write-to-sheet";
import { tableCells } from "../workbook/table-cells";
import type { Calibrator } from "./calibrators";
import { summarise } from "./figures";
import { FitChart } from "./fit-chart";
import type { Calibration } from "./run";

const useStyles = makeStyles({
  figures: {
    ...typographyStyles.caption1,
    columnCount: 2,
    columnGap: tokens.spacingHorizontalL,
    margin: 0,
    "> div": {
      display: "flex",
      justifyContent: "space-between",
      breakInside: "avoid",
      paddingBlock: tokens.spacingVerticalXXS,
      borderBottom: `1px solid ${tokens.colorNeutralStroke3}`,
    },
    "& dd": { margin: 0, fontWeight: tokens.fontWeightSemibold, fontVariantNumeric: "tabular-nums" },
  },
});

export function Results({ calibrator, calibration }: { calibrator: Calibrator; calibration: Calibration }): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const { status, figures } = summarise(calibration.params, calibrator);
  const section = useRef<HTMLElement>(null);
  useEffect(() => void section.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <section ref={section} aria-label="Result" className={layout.stack}>
      <MessageBar intent={status === "converged" ? "success" : "warning"} layout="multiline" role="status">
        <MessageBarBody>Status: {status}</MessageBarBody>
      </MessageBar>
      <FitChart calibrator={calibrator} fit={calibration.fit} />
      <dl className={styles.figures}>
        {figures.map(([label, value]) => (
          <div key={label}>
            <dt className={layout.quiet}>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <WriteToSheet
        blocksAt={({ row, column }) => [{ row, column, cells: tableCells(calibration.params, "output") }]}
      />
    </section>
  );
}
