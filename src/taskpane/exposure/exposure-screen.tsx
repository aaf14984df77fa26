import { Button } from "@fluentui/react-components";
import { type ReactNode } from "react";
import { optional } from "../../cells/arguments";
import type { Fields } from "../../cells/reader";
import { examples } from "../../worksheet/examples/examples";
import { exposureByModel } from "../../worksheet/risk/examples/counterparty-risk";
import type { Agreements } from "../../worksheet/risk/readers/agreements";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import { optionsOf } from "../functions/help";
import type { Sources } from "../inputs/call";
import { FormSections, only, savedForm, useForm, withArguments } from "../inputs/form";
import { curveInput, type InputKind, plural } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { useSteps } from "../inputs/use-steps";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { Ticks } from "../parts/ticks";
import { savedTicks } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { ExposureResults } from "./results";
import { BASES, type Basis, CVA, EXPOSURE, type ExposureRun, modelName, simulate } from "./run";

const { curve, trades, params, agreements, options } = EXPOSURE.arguments;
const INPUTS = withArguments(EXPOSURE, {
  curve,
  trades,
  params,
  secondParams: optional({ ...params, help: "Another model, to show beside the first." }),
  agreements,
  credit: optional({ ...CVA.arguments.credit, help: "For CVA: a flat spread, a credit curve, or a row per name." }),
  options,
});

const modelInput = (label: string): InputKind => ({ label, describe: (cells) => modelName({ cells }) });
const KINDS: InputKinds = {
  curve: curveInput(),
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  params: modelInput("Model"),
  secondParams: modelInput("Second model"),
  agreements: { label: "Collateral", describe: (_, { value }) => plural((value as Agreements).size, "agreement") },
  credit: { label: "Credit" },
};

/** The screen sets these itself, or has no use for them. */
const HIDDEN = ["output", "netting", "shortRate"];
const fieldsFor = ({ credit }: Sources): Fields =>
  only({ ...optionsOf(EXPOSURE), ...(credit && optionsOf(CVA)) }, (name) => !HIDDEN.includes(name));

const EXAMPLE_CHOICES = { step: "3M", paths: "2000" };

const FORM = savedForm([INPUTS, CVA]);
const COMPARED = savedTicks("bases", BASES);
export const EXPOSURE_SAVES = [FORM, COMPARED];

export function ExposureScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(INPUTS, fieldsFor, FORM);
  const { last, isStale, isRunning, status, start } = useSteps<ExposureRun>(form);
  const [wanted, setWanted] = useSaved(COMPARED);
  const isPossible = (basis: Basis): boolean => basis !== "Collateralised" || form.sources.agreements !== undefined;
  const bases = wanted.filter(isPossible);
  function startFrom(example: Sources, compared: readonly Basis[]): void {
    form.fill(example, EXAMPLE_CHOICES);
    setWanted(compared);
  }
  return (
    <div className={layout.stack}>
      <TryExample functionNames={[EXPOSURE.name, CVA.name]} onBound={(bound) => startFrom(bound, BASES)}>
        What netting and collateral take off exposure and CVA.
      </TryExample>
      <TryExample
        functionNames={[EXPOSURE.name]}
        example={examples.find(({ name }) => name === exposureByModel.name)}
        label="Try two models"
        onBound={(first, second) => startFrom({ ...first, secondParams: second.params }, ["Netted"])}
      >
        How much the model matters.
      </TryExample>
      <FormSections form={form} kinds={KINDS} />
      <Ticks label="Compare" names={BASES} isPossible={isPossible} chosen={wanted} onChange={setWanted} />
      <Button
        appearance="primary"
        disabledFocusable={!form.isReady || bases.length === 0 || isRunning}
        onClick={() => start((steps) => simulate(bases, steps))}
      >
        Run
      </Button>
      {status}
      {last && (
        <ResultSection run={last.number} isStale={isStale}>
          <ExposureResults exposures={last.result} isStale={isStale} isRunning={isRunning} />
        </ResultSection>
      )}
    </div>
  );
}
