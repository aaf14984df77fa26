import { ProgressBar } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo, useState } from "react";
import type { BasePoint, CorrelationInput } from "../../worksheet/credit/readers/correlation";
import { asPercent, BadInput } from "../../cells/wording";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { sheetsOf, type Sources } from "../inputs/call";
import { FunctionInputs } from "../inputs/function-inputs";
import { curveInput, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import { type InputKinds, understand } from "../inputs/understand";
import { isComplete, useCall } from "../inputs/use-call";
import { useLayout } from "../parts/layout";
import { OptionsEditor } from "../parts/options-editor";
import { Section } from "../parts/section";
import { useLatest } from "../parts/use-latest";
import { type Market, METHODS, OPTIMISE, quotedPoints, TRANCHELETS } from "./calls";
import { Lab, USUAL_METHOD } from "./lab";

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
  const [options, setOptions] = useState<Market["options"]>({});
  const [isOpen, setOpen] = useState(true);
  const [drawn, setDrawn] = useState<readonly string[]>(["linear", USUAL_METHOD]);
  const toggle = useCallback(
    (name: string) => setDrawn((old) => METHODS.filter((method) => old.includes(method) !== (method === name))),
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
