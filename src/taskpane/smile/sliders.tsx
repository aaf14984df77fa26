import { Button, Caption1, makeStyles, Slider, tokens } from "@fluentui/react-components";
import { memo, type ReactNode } from "react";
import { asPercent, count } from "../../cells/wording";
import { useLayout } from "../parts/layout";
import type { BasePoint } from "../../worksheet/credit/readers/correlation";

/** From 0 to 1. */
const STEPS = 1000;
const MOST_SLIDERS = 100;

const useStyles = makeStyles({
  grid: {
    display: "grid",
    gridTemplateColumns: "auto minmax(0, 1fr) 44px",
    alignItems: "center",
    columnGap: tokens.spacingHorizontalXS,
    maxHeight: "180px",
    overflowY: "auto",
    fontVariantNumeric: "tabular-nums",
  },
  figure: { textAlign: "right", whiteSpace: "nowrap" },
  gap: { gridColumn: "span 2", paddingLeft: tokens.spacingHorizontalS, color: tokens.colorNeutralForeground3 },
});

type OnMove = (detach: number, correlation: number) => void;

const Row = memo(function Row(props: BasePoint & { isMoved: boolean; onMove: OnMove }): ReactNode {
  const { detach, correlation, status, isMoved, onMove } = props;
  const styles = useStyles();
  const shown = `${(100 * (correlation ?? 0)).toFixed(1)}%`;
  return (
    <>
      <Caption1 className={styles.figure}>{asPercent(detach)}</Caption1>
      {correlation === undefined ? (
        <Caption1 className={styles.gap}>{status}</Caption1>
      ) : (
        <>
          <Slider
            size="small"
            aria-label={`Base correlation at ${asPercent(detach)}`}
            aria-valuetext={shown}
            max={STEPS}
            value={Math.round(correlation * STEPS)}
            onChange={(_, { value }) => onMove(detach, value / STEPS)}
          />
          <Caption1 aria-hidden className={styles.figure} style={{ fontWeight: isMoved ? "bold" : undefined }}>
            {shown}
          </Caption1>
        </>
      )}
    </>
  );
});

interface SlidersProps {
  readonly points: readonly BasePoint[];
  /** The new correlations, by strike. */
  readonly moves: ReadonlyMap<number, number>;
  readonly onMove: OnMove;
  readonly onReset: () => void;
}

export function Sliders({ points, moves, onMove, onReset }: SlidersProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  if (points.length > MOST_SLIDERS)
    return (
      <Caption1 className={layout.quiet}>
        This smile has {count(points.length)} points. For sliders, select one of {MOST_SLIDERS} or fewer.
      </Caption1>
    );
  return (
    <div>
      <div className={layout.row}>
        <h2 className={layout.heading}>Base correlations</h2>
        <Button size="small" appearance="subtle" disabledFocusable={moves.size === 0} onClick={onReset}>
          Reset
        </Button>
      </div>
      <div className={styles.grid}>
        {points.map((point) => (
          <Row key={point.detach} {...point} isMoved={moves.has(point.detach)} onMove={onMove} />
        ))}
      </div>
      {moves.size > 0 && (
        <Caption1 className={layout.quiet}>Those in bold are yours, and stay so if the sheet changes.</Caption1>
      )}
    </div>
  );
}
