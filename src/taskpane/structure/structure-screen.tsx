import { Button, Caption1, ProgressBar } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { termSheets } from "../../worksheet/notes/examples/term-sheets";
import { noteFunctions } from "../../worksheet/notes/note";
import { NOTE_TEMPLATES } from "../../worksheet/notes/templates";
import { examples } from "../../worksheet/examples/examples";
import { optionsOf } from "../functions/help";
import { useHost } from "../host";
import { areasOf, type FormCall, originOf, readingOf, spillSetting, tableOf, withOutput } from "../inputs/call";
import { callOn, type Choices, FormSections, only, savedForm, useForm, withArguments } from "../inputs/form";
import { formulaOf } from "../inputs/formula";
import { curveInput } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { type Answer, useSteps } from "../inputs/use-steps";
import { WriteResult } from "../inputs/write-result";
import { messageOf, Warning } from "../parts/action";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { TableView } from "../parts/table-view";
import { useLatest, type Work } from "../parts/use-latest";
import { type WritePlan, WriteToSheet } from "../parts/write-to-sheet";
import { savedOptions } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import type { SheetArea } from "../workbook/workbook";
import { NoteCharts } from "./note-charts";
import { TermEditor } from "./term-editor";
import { blamedTerm, hasUnknown, TERM_HINTS, termTable, withSolution, withUnknown } from "./terms";

const [PRICE, CASHFLOWS, SOLVE] = noteFunctions;
const INPUTS = withArguments(
  PRICE,
  only(PRICE.arguments, (name) => name !== "terms"),
);
const KINDS: InputKinds = { curve: curveInput(), model: { label: "Model or volatilities" } };
/** Those that all three functions have. */
const FIELDS = only(optionsOf(CASHFLOWS), (name) => name !== "output");

const FORM = savedForm([PRICE], { curve: { typed: "3%" }, model: { typed: "80bp" } });
const TERMS = { ...savedOptions("terms", TERM_HINTS), initial: Object.fromEntries(NOTE_TEMPLATES[0].terms) as Choices };
export const STRUCTURE_SAVES = [FORM, TERMS];

type Pricing =
  { readonly coupon: string; readonly figures: Answer; readonly flows: Answer } | { readonly problem: string };

function onTerms(call: FormCall, terms: Choices, description = PRICE): FormCall {
  return { description, readings: { ...call.readings, terms: readingOf(termTable(terms)) }, options: call.options };
}

export function StructureScreen(): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const form = useForm(INPUTS, () => FIELDS, FORM);
  const [terms, setTerms] = useSaved(TERMS);
  const { call, sources } = form;
  const isRead = form.isReady && Object.keys(sources).every((name) => !sources[name] || call.readings[name]);

  const work = useMemo((): Work<Pricing> | undefined => {
    if (!isRead || hasUnknown(terms)) return undefined;
    return async (signal) => {
      const answer = async (one: FormCall): Promise<Answer> => ({
        call: one,
        table: await tableOf(host.engine, one, { signal }),
      });
      try {
        const flows = await answer(onTerms(call, terms, CASHFLOWS));
        return { coupon: terms.Coupon, flows, figures: await answer(withOutput(onTerms(call, terms), "all")) };
      } catch (error) {
        return { problem: messageOf(error) };
      }
    };
  }, [host, call, terms, isRead]);
  const { value: pricing, isBehind } = useLatest(work, work);
  const problem = pricing && "problem" in pricing ? pricing.problem : undefined;
  const fault = problem === undefined ? undefined : blamedTerm(problem, terms);

  const solving = useSteps<Spill>(form);
  const open = withUnknown(terms);
  const solve = (): void =>
    solving.start(async ({ readings, choices, ask }) => {
      const { table } = await ask("Solving", onTerms(callOn(SOLVE, readings, choices), open!, SOLVE), 1);
      setTerms((now) => (now === terms ? withSolution(open!, Number(table[0][0])) : now));
    });

  /** The terms, and under them the formula of their price. */
  async function planAt(selection: SheetArea): Promise<WritePlan> {
    const table = termTable(terms);
    const sheet = { ...selection, rows: table.length, columns: 2 };
    const area = { ...sheet, rows: table.length + 1 };
    const readings = { ...call.readings, terms: { source: sheet, area: sheet, cells: table } };
    const formula = await formulaOf(
      host,
      { ...call, description: PRICE, readings },
      { ...sheet, row: sheet.row + sheet.rows, rows: 1 },
    );
    const rows = table.map(([key, value]) => [
      { role: "label", value: key } as const,
      { role: "input", value } as const,
    ]);
    const last = [{ role: "outputLabel", value: "Price" } as const, { role: "output", formula } as const];
    return { area, blocks: [{ ...area, cells: [...rows, last] }] };
  }

  return (
    <div className={layout.stack}>
      <TryExample
        functionNames={[PRICE.name]}
        example={examples.find(({ name }) => name === termSheets.name)}
        onBound={({ curve, model }) => form.fill({ curve, model })}
      >
        Type a term sheet, and see its price as you go.
      </TryExample>
      <FormSections form={form} kinds={KINDS} />
      <TermEditor terms={terms} fault={fault} onChange={setTerms} />
      <div className={layout.tightStack}>
        <Button appearance="primary" disabledFocusable={!open || !form.isReady || solving.isRunning} onClick={solve}>
          Solve for par
        </Button>
        <Caption1 className={layout.quiet}>
          {open
            ? `Finds X in ${[open.Coupon, open.Funding].filter((text) => hasUnknown({ Coupon: text })).join(" and ")}.`
            : "Write X for the unknown in the Coupon or the Funding."}
        </Caption1>
      </div>
      {solving.status}
      {work && isBehind && <ProgressBar aria-label="Pricing" />}
      {problem !== undefined && !fault && <BlamingProblem message={problem} areas={areasOf(call.readings)} />}
      {pricing && "flows" in pricing && (
        <section aria-label="Result" aria-busy={isBehind} className={layout.stack}>
          {spillSetting(pricing.figures.table, "Status") !== "ok" && (
            <Warning>{spillSetting(pricing.figures.table, "Status")}</Warning>
          )}
          <TableView label="Price" table={pricing.figures.table.slice(0, -1)} origin={originOf(pricing.figures.call)} />
          <NoteCharts coupon={pricing.coupon} flows={pricing.flows.table} />
          <WriteToSheet
            label="Write the term sheet"
            hint="The terms go at the selected cell, with the formula of their price under them."
            planAt={planAt}
            subject={[call, terms]}
          />
          <WriteResult
            results={[
              { title: "Cash flows", ...pricing.flows },
              { title: "Price", ...pricing.figures },
            ]}
            isStale={isBehind}
          />
        </section>
      )}
    </div>
  );
}
