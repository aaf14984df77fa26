import { Button, Caption1, makeStyles, ProgressBar, ToggleButton } from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useMemo, useState } from "react";
import { asPercent, BadInput } from "../../cells/wording";
import type { BasePoint, CorrelationInput } from "../../worksheet/credit/readers/correlation";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { areasOf, sheetsOf, type Sources } from "../inputs/call";
import { isComplete, useCall } from "../inputs/form";
import { FunctionInputs } from "../inputs/function-inputs";
import { curveInput, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import { type InputKinds, understand } from "../inputs/understand";
import { type CallResult, WriteResult } from "../inputs/use-steps";
import { Running } from "../parts/action";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { OptionsEditor } from "../parts/options-editor";
import { Section } from "../parts/section";
import { useLatest } from "../parts/use-latest";
import { useRun } from "../parts/use-run";
import {
  ARBITRAGE_FREE,
  OPTIMISE,
  optimise,
  OPTIMISED,
  type Optimised,
  quotedPoints,
  SMILE,
  SMILE_METHODS,
  smileCall,
  type SmileCurve,
  type SmileMarket,
  smileTable,
  TRANCHELETS,
} from "./calls";
import { SmileCharts } from "./charts";
import { ArbitrageList, Scores } from "./scores";
import { Sliders } from "./sliders";
import { type LabPosition, useCurves, usePosition } from "./use-lab";

const USUAL_METHOD = "steffen";

const useStyles = makeStyles({
  buttons: { display: "grid", gridTemplateColumns: "auto auto", columnGap: "8px" },
  wait: { height: "2px", marginBlock: "3px" },
  // It shows only if the wait is long enough to notice.
  bar: { animationName: { from: { opacity: 0 }, to: { opacity: 0 } }, animationDuration: "500ms" },
});

function resultsOf({ market, points }: LabPosition, names: readonly string[], optimised?: Optimised): CallResult[] {
  return [
    ...(points.length > 0 ? [{ title: "Base correlations", table: smileTable(points) }] : []),
    ...names.flatMap((name) => [
      { title: `Smile, ${name}`, call: smileCall(market, SMILE, name) },
      { title: `Tranchelets, ${name}`, call: smileCall(market, TRANCHELETS, name) },
    ]),
    ...(optimised
      ? [
          { title: `Smile, ${OPTIMISED}`, call: smileCall(market, OPTIMISE, optimised.start), table: optimised.smile },
          { title: `Tranchelets, ${OPTIMISED}`, table: optimised.tranchelets },
        ]
      : []),
  ];
}

/** Each refusal once, with the methods that gave it unless they all did. */
function refusalsOf(curves: readonly SmileCurve[]): string[] {
  return [...new Set(curves.flatMap(({ problem }) => problem ?? []))].map((problem) => {
    const names = curves.filter((curve) => curve.problem === problem).map(({ name }) => name);
    return names.length === curves.length ? problem : `${problem} (${names.join(", ")})`;
  });
}

interface LabProps {
  readonly given: SmileMarket;
  /** Empty if the quotes cannot be bootstrapped, which leaves the arbitrage-free fit. */
  readonly quoted: readonly BasePoint[];
  /** Whether newer inputs are on their way. */
  readonly isStale: boolean;
  /** The methods that are drawn. */
  readonly drawn: readonly string[];
  readonly onToggle: (method: string) => void;
}

function Lab({ given, quoted, isStale, drawn, onToggle }: LabProps): ReactNode {
  const [{ engine }, layout, styles] = [useHost(), useLayout(), useStyles()];
  const { position, move, reset } = usePosition(given, quoted);
  const [wantsFit, setWantsFit] = useState(false);
  const { frame, all, fit, isBehind } = useCurves(given, position, drawn, wantsFit);

  const { state, start, reset: forget } = useRun<Optimised & { position: LabPosition }>();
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

function describeSmile(input: CorrelationInput): string {
  if (input.kind === "flat") throw new BadInput("one correlation has no smile. Select a smile or tranche quotes.");
  const [rows, noun] = input.kind === "smile" ? [input.points, "base correlation"] : [input.quotes, "tranche quote"];
  return `${plural(rows.length, noun)}, to ${asPercent(rows[rows.length - 1].detach)}`;
}

const KINDS: InputKinds = {
  curve: curveInput(),
  pool: { label: "Pool" },
  maturity: { label: "Maturity" },
  correlation: {
    label: "Smile or quotes",
    help: "A base smile: Detach and Correlation. Or tranche quotes: Attach, Detach, Spread and optional Upfront.",
    describe: (_, { value }) => describeSmile(value as CorrelationInput),
  },
};
const OPTIONS = Object.fromEntries(Object.entries(optionsOf(OPTIMISE)).filter(([name]) => name !== "interpolation"));
const NO_POINTS: readonly BasePoint[] = [];

export function SmileScreen(): ReactNode {
  const [{ engine }, layout] = [useHost(), useLayout()];
  const [sources, setSources] = useState<Sources>({});
  const [options, setOptions] = useState<SmileMarket["options"]>({});
  const [isOpen, setOpen] = useState(true);
  const [drawn, setDrawn] = useState<readonly string[]>(["linear", USUAL_METHOD]);
  const toggle = useCallback(
    (name: string) => setDrawn((old) => SMILE_METHODS.filter((method) => old.includes(method) !== (method === name))),
    [],
  );
  const call = useCall(TRANCHELETS, sources, "");
  const hasFault = useMemo(() => Object.values(understand(call, KINDS)).some((input) => input?.problem), [call]);
  // What is wrong must not be folded away.
  if (hasFault && !isOpen) setOpen(true);

  const bootstrap = useCallback(
    async (signal: AbortSignal) => {
      const given = { readings: call.readings, options };
      // The lab shows a refusal, as each method meets it too.
      return { given, quoted: await quotedPoints(engine, given, signal).catch(() => NO_POINTS) };
    },
    [engine, call, options],
  );
  const isReady = isComplete(TRANCHELETS, call.readings) && !hasFault;
  const { value, isBehind } = useLatest(isReady ? bootstrap : undefined, bootstrap);

  const added = Object.keys(options).length;
  return (
    <div className={layout.stack}>
      <TryExample
        functionNames={[TRANCHELETS.name]}
        onBound={(bound) => {
          setSources(bound);
          setOptions({});
          setOpen(false);
        }}
      >
        Move a correlation smile, and see its arbitrage.
      </TryExample>
      <div>
        <Section title="Inputs" note={sheetsOf(sources)} fold={[isOpen, setOpen]}>
          <FunctionInputs
            call={call}
            kinds={KINDS}
            sources={sources}
            onChange={(name, source) => setSources((old) => ({ ...old, [name]: source }))}
          />
        </Section>
        <Section title="Options" note={added > 0 ? `${added} set` : "defaults"}>
          <OptionsEditor fields={OPTIONS} values={options} onChange={setOptions} />
        </Section>
        <div style={{ height: 2 }}>{isBehind && <ProgressBar aria-label="Implying correlations" />}</div>
      </div>
      {value && <Lab {...value} isStale={isBehind} drawn={drawn} onToggle={toggle} />}
    </div>
  );
}
