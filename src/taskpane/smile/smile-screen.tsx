import { Button, Caption1, makeStyles, ProgressBar, ToggleButton } from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useMemo } from "react";
import { asPercent, BadInput } from "../../cells/wording";
import { type BasePoint, type CorrelationInput, maturityKey } from "../../worksheet/credit/readers/correlation";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { areasOf } from "../inputs/call";
import { type Form, FormSections, isComplete, savedForm, useForm } from "../inputs/form";
import { curveInput, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import { type InputKinds, understand } from "../inputs/understand";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { Running, Warning } from "../parts/action";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { Section } from "../parts/section";
import { useLatest } from "../parts/use-latest";
import { useRun } from "../parts/use-run";
import { savedFlag, savedTicks } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { isBinding } from "../workbook/references";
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
import { ArbitrageList, Scores, Spreads } from "./scores";
import { Sliders } from "./sliders";
import { type LabPosition, MOVES, useBounds, useCurves, usePosition } from "./use-lab";

const USUAL_METHOD = "steffen";
const DRAWN = savedTicks("drawn", SMILE_METHODS, ["linear", USUAL_METHOD]);
const WANTS_FIT = savedFlag("arbitrageFree");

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
}

function Lab({ given, quoted, isStale }: LabProps): ReactNode {
  const [{ engine }, layout, styles] = [useHost(), useLayout(), useStyles()];
  const { position, move, reset } = usePosition(given, quoted);
  const [wantsFit, setWantsFit] = useSaved(WANTS_FIT);
  const [drawn, setDrawn] = useSaved(DRAWN);
  const onToggle = useCallback(
    (name: string) => setDrawn((old) => SMILE_METHODS.filter((method) => old.includes(method) !== (method === name))),
    [setDrawn],
  );
  const { frame, all, fit, isBehind } = useCurves(given, position, drawn, wantsFit);

  const { state, start, reset: forget } = useRun<Optimised & { position: LabPosition }>();
  // An optimised smile goes through the points that it started from, and no others.
  useEffect(() => void (state.stage !== "idle" && forget()), [position]);
  const optimised = state.stage === "done" && state.result.position === position ? state.result : undefined;
  const from = drawn.length === 0 || drawn.includes(USUAL_METHOD) ? USUAL_METHOD : drawn[0];

  const fits = useMemo(() => [optimised?.curve ?? [], fit ?? []].flat(), [optimised, fit]);
  const curves = useMemo(() => [...(frame?.curves ?? []), ...fits], [frame, fits]);
  const { value: bounds, isBehind: isBounding } = useBounds(given, curves);
  const results = useMemo(
    () => [
      ...resultsOf(position, wantsFit ? [...drawn, ARBITRAGE_FREE] : drawn, optimised),
      ...(bounds?.table ? [{ title: "Model-free bounds", call: bounds.call, table: bounds.table }] : []),
    ],
    [position, wantsFit, drawn, optimised, bounds],
  );
  const areas = areasOf(position.market.readings);
  return (
    <section aria-label="Smile" aria-busy={isBehind || isBounding || isStale} className={layout.stack}>
      <div>
        {quoted.length > 0 && <Sliders points={position.points} moves={position.moves} onMove={move} onReset={reset} />}
        <div className={styles.wait}>{isBehind && <ProgressBar aria-label="Pricing" className={styles.bar} />}</div>
        {frame && <SmileCharts curves={curves} points={frame.points} bounds={bounds} />}
      </div>
      {refusalsOf(curves).map((message, i) => (
        <BlamingProblem key={i} message={message} areas={areas} />
      ))}
      {bounds?.problem && <Warning>There are no model-free bounds to draw. {bounds.problem}</Warning>}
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
          {fit?.indexBasis !== undefined &&
            `The fit's index basis is ${(100 * fit.indexBasis).toFixed(2)}%. Its smile gives the tranchelets that are drawn. To price other tranches exactly, give your quotes interpolation=arbitrage-free.`}
        </Caption1>
      )}
      <div>
        <Scores curves={all} fits={fits} drawn={drawn} onToggle={onToggle} />
        <Section title="Spreads">
          <Spreads curves={curves} />
        </Section>
        <Section title="Where the arbitrage is">
          <ArbitrageList curves={curves} />
        </Section>
      </div>
      {results.length > 0 && <WriteResult results={results} isStale={isStale} />}
    </section>
  );
}

function describeSmile(input: CorrelationInput): string {
  if (input.kind === "flat") throw new BadInput("one correlation has no smile. Select a smile or tranche quotes.");
  const [rows, noun] = input.kind === "smile" ? [input.points, "base correlation"] : [input.quotes, "tranche quote"];
  const maturities = new Set(rows.map(maturityKey)).size;
  const span = maturities > 1 ? ` at ${plural(maturities, "maturity", "maturities")}` : "";
  return `${plural(rows.length, noun)}${span}, to ${asPercent(Math.max(...rows.map(({ detach }) => detach)))}`;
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

const FORM = savedForm([TRANCHELETS, OPTIMISE]);
export const SMILE_SAVES = [FORM, DRAWN, WANTS_FIT, MOVES];

export function SmileScreen(): ReactNode {
  const [{ engine }, layout] = [useHost(), useLayout()];
  const form = useForm(TRANCHELETS, () => OPTIONS, FORM);
  const {
    call,
    choices,
    fold: [isOpen, setOpen],
  } = form;
  const [, setMoves] = useSaved(MOVES);
  const hasFault = useMemo(
    () => Object.values(understand({ ...call, options: "" }, KINDS)).some((input) => input?.problem),
    [call],
  );
  // What is wrong must not be folded away.
  if (hasFault && !isOpen) setOpen(true);

  /** Other cells are another smile, which the sliders' moves were not meant for. */
  const bind: Form["bind"] = (name, source) => {
    if (name === "correlation" && source && isBinding(source)) setMoves([]);
    form.bind(name, source);
  };

  const bootstrap = useCallback(
    async (signal: AbortSignal) => {
      const given = { readings: call.readings, options: choices };
      // The lab shows a refusal, as each method meets it too.
      return { given, quoted: await quotedPoints(engine, given, signal).catch(() => NO_POINTS) };
    },
    [engine, call],
  );
  const isReady = isComplete(TRANCHELETS, call.readings) && !hasFault;
  const { value, isBehind } = useLatest(isReady ? bootstrap : undefined, bootstrap);

  return (
    <div className={layout.stack}>
      <TryExample
        functionNames={[TRANCHELETS.name]}
        onBound={(bound) => {
          form.fill(bound);
          setMoves([]);
        }}
      >
        Move a correlation smile, and see its arbitrage.
      </TryExample>
      <div>
        <FormSections form={{ ...form, bind }} kinds={KINDS} />
        <div style={{ height: 2 }}>{isBehind && <ProgressBar aria-label="Implying correlations" />}</div>
      </div>
      {value && <Lab {...value} isStale={isBehind} />}
    </div>
  );
}
