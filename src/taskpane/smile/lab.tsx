import { Button, Caption1, makeStyles, ProgressBar, ToggleButton } from "@fluentui/react-components";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { BasePoint } from "../../worksheet/credit/readers/correlation";
import { useHost } from "../host";
import { areasOf } from "../inputs/call";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { Running } from "../parts/running";
import { Section } from "../parts/section";
import { useRun } from "../parts/use-run";
import {
  ARBITRAGE_FREE,
  callOn,
  type Curve,
  type Market,
  OPTIMISE,
  optimise,
  OPTIMISED,
  type Optimised,
  SMILE,
  smileTable,
  TRANCHELETS,
} from "./calls";
import { SmileCharts } from "./charts";
import { ArbitrageList, Scores } from "./scores";
import { Sliders } from "./sliders";
import { type Position, useCurves, usePosition } from "./use-lab";

export const USUAL_METHOD = "steffen";

const useStyles = makeStyles({
  buttons: { display: "grid", gridTemplateColumns: "auto auto", columnGap: "8px" },
  wait: { height: "2px", marginBlock: "3px" },
  // It shows only if the wait is long enough to notice.
  bar: { animationName: { from: { opacity: 0 }, to: { opacity: 0 } }, animationDuration: "500ms" },
});

function resultsOf({ market, points }: Position, names: readonly string[], optimised?: Optimised): CallResult[] {
  return [
    ...(points.length > 0 ? [{ title: "Base correlations", table: smileTable(points) }] : []),
    ...names.flatMap((name) => [
      { title: `Smile, ${name}`, call: callOn(market, SMILE, name) },
      { title: `Tranchelets, ${name}`, call: callOn(market, TRANCHELETS, name) },
    ]),
    ...(optimised
      ? [
          { title: `Smile, ${OPTIMISED}`, call: callOn(market, OPTIMISE, optimised.start), table: optimised.smile },
          { title: `Tranchelets, ${OPTIMISED}`, table: optimised.tranchelets },
        ]
      : []),
  ];
}

/** Each refusal once, with the methods that gave it unless they all did. */
function refusalsOf(curves: readonly Curve[]): string[] {
  return [...new Set(curves.flatMap(({ problem }) => problem ?? []))].map((problem) => {
    const names = curves.filter((curve) => curve.problem === problem).map(({ name }) => name);
    return names.length === curves.length ? problem : `${problem} (${names.join(", ")})`;
  });
}

interface LabProps {
  readonly given: Market;
  /** Empty if the quotes cannot be bootstrapped, which leaves the arbitrage-free fit. */
  readonly quoted: readonly BasePoint[];
  /** Whether newer inputs are on their way. */
  readonly isStale: boolean;
  /** The methods that are drawn. */
  readonly drawn: readonly string[];
  readonly onToggle: (method: string) => void;
}

export function Lab({ given, quoted, isStale, drawn, onToggle }: LabProps): ReactNode {
  const [{ engine }, layout, styles] = [useHost(), useLayout(), useStyles()];
  const { position, move, reset } = usePosition(given, quoted);
  const [wantsFit, setWantsFit] = useState(false);
  const { frame, all, fit, isBehind } = useCurves(given, position, drawn, wantsFit);

  const { state, start, reset: forget } = useRun<Optimised & { position: Position }>();
  // An optimised smile goes through the points that it started from, and no others.
  useEffect(() => void (state.stage !== "idle" && forget()), [position]);
  const optimised = state.stage === "done" && state.result.position === position ? state.result : undefined;
  const from = drawn.length === 0 || drawn.includes(USUAL_METHOD) ? USUAL_METHOD : drawn[0];

  const fits = useMemo(() => [optimised?.curve ?? [], fit ?? []].flat(), [optimised, fit]);
  const curves = useMemo(() => [...(frame?.curves ?? []), ...fits], [frame, fits]);
  const results = resultsOf(position, wantsFit ? [...drawn, ARBITRAGE_FREE] : drawn, optimised);
  const areas = areasOf(position.market.readings);
  return (
    <section aria-label="Smile" aria-busy={isBehind || isStale} className={layout.stack}>
      <div>
        {quoted.length > 0 && <Sliders points={position.points} moves={position.moves} onMove={move} onReset={reset} />}
        <div className={styles.wait}>{isBehind && <ProgressBar aria-label="Pricing" className={styles.bar} />}</div>
        {frame && <SmileCharts curves={curves} points={frame.points} />}
      </div>
      {refusalsOf(curves).map((message, i) => (
        <BlamingProblem key={i} message={message} areas={areas} />
      ))}
      <div className={styles.buttons}>
        <Button
          title={`Lowers the defect, starting from ${from}`}
          disabledFocusable={state.stage === "running"}
          onClick={() =>
            start(async (controls) => ({ ...(await optimise(engine, position.onPoints, from, controls)), position }))
          }
        >
          Optimise
        </Button>
        <ToggleButton
          appearance={wantsFit ? "primary" : "secondary"}
          checked={wantsFit}
          onClick={() => setWantsFit(!wantsFit)}
        >
          Arbitrage-free fit
        </ToggleButton>
      </div>
      {state.stage === "running" && <Running label="Optimising" progress={state.progress} onCancel={forget} />}
      {state.stage === "failed" && <BlamingProblem message={state.message} areas={areas} />}
      {(optimised ?? fit?.indexBasis) !== undefined && (
        <Caption1 className={layout.quiet}>
          {optimised && <div role="status">Optimised from {optimised.start}.</div>}
          {fit?.indexBasis !== undefined && `The fit's index basis is ${(100 * fit.indexBasis).toFixed(2)}%.`}
        </Caption1>
      )}
      <div>
        <Scores curves={all} fits={fits} drawn={drawn} onToggle={onToggle} />
        <Section title="Where the arbitrage is">
          <ArbitrageList curves={curves} />
        </Section>
      </div>
      {results.length > 0 && (
        <WriteResult key={results.map(({ title }) => title).join()} results={results} isStale={isStale} />
      )}
    </section>
  );
}
