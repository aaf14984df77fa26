import { Button } from "@fluentui/react-components";
import { type ReactNode } from "react";
import { examples } from "../../worksheet/examples/examples";
import { exposureByModel } from "../../worksheet/risk/examples/counterparty-risk";
import { mixedBookCva } from "../../worksheet/risk/examples/hybrid";
import { optionsOf } from "../functions/help";
import type { Sources } from "../inputs/call";
import { type Choices, FormSections, only, savedForm, useForm } from "../inputs/form";
import { TryExample } from "../inputs/try-example";
import { useSteps } from "../inputs/use-steps";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { Ticks } from "../parts/ticks";
import { savedTicks } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { CVA, EXPOSURE, EXPOSURE_INPUTS, EXPOSURE_KINDS } from "./inputs";
import { ExposureResults } from "./results";
import { BASES, type Basis, type ExposureRun, simulate } from "./run";

/** The screen sets these itself, or has no use for them. */
const HIDDEN = ["output", "netting", "shortRate", "pathNumber"];
const FIELDS = only({ ...optionsOf(EXPOSURE), ...optionsOf(CVA) }, (name) => !HIDDEN.includes(name));

const EXAMPLE_CHOICES = { step: "3M", paths: "2000" };
const MIXED_CHOICES = { step: "6M", paths: "1000", fundingSpread: "50bp" };

const FORM = savedForm([EXPOSURE_INPUTS, CVA]);
const COMPARED = savedTicks("bases", BASES);
export const EXPOSURE_SAVES = [FORM, COMPARED];

export function ExposureScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(EXPOSURE_INPUTS, () => FIELDS, FORM);
  const { last, isStale, isRunning, status, start } = useSteps<ExposureRun>(form);
  const [wanted, setWanted] = useSaved(COMPARED);
  const isPossible = (basis: Basis): boolean => basis !== "Collateralised" || form.sources.agreements !== undefined;
  const bases = wanted.filter(isPossible);
  function startFrom(example: Sources, compared: readonly Basis[], choices: Choices = EXAMPLE_CHOICES): void {
    form.fill(example, choices);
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
      <TryExample
        functionNames={[CVA.name]}
        example={examples.find(({ name }) => name === mixedBookCva.name)}
        label="Try a mixed book"
        onBound={(bound) => startFrom(bound, ["Netted", "Collateralised"], MIXED_CHOICES)}
      >
        Rates, FX and equity together.
      </TryExample>
      <FormSections form={form} kinds={EXPOSURE_KINDS} />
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
