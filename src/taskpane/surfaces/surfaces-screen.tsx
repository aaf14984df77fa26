import { Button } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import type { Fields } from "../../cells/fields";
import { optionsOf } from "../functions/help";
import { callOn, type Choices, FormSections, only, OptionsSection, useForm } from "../inputs/form";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Answer, useSteps } from "../inputs/use-steps";
import { WriteResult } from "../inputs/write-result";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/result-section";
import { Front } from "./front";
import { FIT, fitSurface, SELECT, type Surface } from "./run";
import { SurfaceView } from "./surface-view";

const KINDS: InputKinds = {
  curve: { label: "Curve" },
  vols: { label: "Volatilities" },
  carry: { label: "Carry" },
  spot: { label: "Spot" },
};

const FIT_FIELDS = only(optionsOf(FIT), (name) => name !== "output" && name !== "date");
const fieldsFor = (): Fields => FIT_FIELDS;
/** To the search, `terms` are the candidates, so it has its own. It shares the other options that both have. */
const SEARCH_FIELDS = only(optionsOf(SELECT), (name) => name === "terms" || !(name in FIT_FIELDS));
const isShared = (name: string): boolean => name in optionsOf(SELECT) && !(name in SEARCH_FIELDS);

/** As on the example's sheet. */
const EXAMPLE_CHOICES = { terms: "1, M, T, MT, M2, T2" };

export function SurfacesScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(FIT, fieldsFor);
  const [searchChoices, setSearchChoices] = useState<Choices>({});
  const fit = useSteps<Surface>(form);
  const search = useSteps<Answer>({ ...form, choices: { ...only(form.choices, isShared), ...searchChoices } });

  function fitTerms(terms: string): void {
    const choices = { ...only(form.choices, (name) => name !== "preset"), terms };
    form.choose(choices);
    fit.start(fitSurface, choices);
  }
  const chooseTerms = (): void =>
    search.start(async ({ readings, choices, ask, show }) =>
      show(await ask("Searching", callOn(SELECT, readings, choices), 1)),
    );

  return (
    <div className={layout.stack}>
      <TryExample functionNames={[FIT.name, SELECT.name]} onBound={(bound) => form.fill(bound, EXAMPLE_CHOICES)}>
        A surface fitted to volatilities, and the terms that suit them.
      </TryExample>
      <FormSections form={form} kinds={KINDS}>
        <OptionsSection
          title="Search options"
          fields={SEARCH_FIELDS}
          values={searchChoices}
          onChange={setSearchChoices}
        />
      </FormSections>
      <div className={layout.columns}>
        <Button
          appearance="primary"
          disabledFocusable={!form.isReady || fit.isRunning}
          onClick={() => fit.start(fitSurface)}
        >
          Fit
        </Button>
        <Button disabledFocusable={!form.isReady || search.isRunning} onClick={chooseTerms}>
          Choose terms
        </Button>
      </div>
      {search.status}
      {fit.status}
      {search.last && (
        <ResultSection label="Search" run={search.last.number} isStale={search.isStale}>
          <Front table={search.last.result.table} onFit={fitTerms} />
          <WriteResult
            key={search.last.number}
            results={[{ title: "Front", ...search.last.result }]}
            isStale={search.isStale}
          />
        </ResultSection>
      )}
      {fit.last && (
        <ResultSection run={fit.last.number} isStale={fit.isStale}>
          <h2 className={layout.heading}>Surface</h2>
          <SurfaceView surface={fit.last.result} run={fit.last.number} isStale={fit.isStale} />
        </ResultSection>
      )}
    </div>
  );
}
