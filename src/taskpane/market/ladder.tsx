import { Caption1, makeStyles } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { SERIES_COLOURS } from "../parts/chart";
import { Choose, useChoice } from "../parts/choose";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { cash, shortCash } from "../risk/run";
import type { QuoteLadder } from "./rows";

const [GAIN_COLOUR, LOSS_COLOUR] = SERIES_COLOURS;

const useStyles = makeStyles({
  track: { position: "relative", height: "10px", minWidth: "56px" },
  bar: { position: "absolute", height: "100%", forcedColorAdjust: "none" },
});

/** @param share From −1 to 1. The figure beside it says the same. */
function Bar({ share }: { share: number }): ReactNode {
  const styles = useStyles();
  const [left, width] = [50 * (1 + Math.min(share, 0)), 50 * Math.abs(share)].map((size) => `${size}%`);
  return (
    <div className={styles.track}>
      <div className={styles.bar} style={{ left, width, background: share < 0 ? LOSS_COLOUR : GAIN_COLOUR }} />
    </div>
  );
}

/** To the nearest hundredth, so that what is nearly nothing does not stand out by its digits. */
const amount = (value: number): string => cash(Number(value.toFixed(2)));

/** The book's total against each family of quotes, and the ladder of one of them. */
export function RiskLadder({ ladders, currency }: { ladders: readonly QuoteLadder[]; currency: string }): ReactNode {
  const layout = useLayout();
  const choice = useChoice(ladders.map(({ family }) => family));
  const ladder = ladders.find(({ family }) => family === choice.chosen);
  if (!ladder) return <Caption1>The book has no risk to any quote.</Caption1>;
  const largest = Math.max(...ladder.rungs.map(({ sensitivity }) => Math.abs(sensitivity))) || 1;
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>Risk ladder</h2>
      <FigureTable
        label="Total risk"
        header={["Quotes", "Rise", `Gain, ${currency}`]}
        rows={ladders.map(({ family, unit, total }) => [family, unit === "1%" ? unit : `1 ${unit}`, amount(total)])}
      />
      <Choose label="Ladder" {...choice} />
      <FigureTable
        label={`Ladder of ${ladder.family}`}
        header={["Quote", "", `Per ${ladder.unit}`, "Hedge"]}
        rows={ladder.rungs.map(({ label, sensitivity, hedge }) => [
          label,
          <Bar share={sensitivity / largest} />,
          amount(sensitivity),
          hedge === undefined ? "–" : shortCash(Math.round(hedge)).replace("−", "-"),
        ])}
      />
      <Caption1 className={layout.quiet}>
        A positive hedge is the notional on which to pay the quote, or to buy the future, the spot or the option. It
        cancels the risk together with the hedges of every other ladder.
      </Caption1>
    </div>
  );
}
