import { Button } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import { optional } from "../../cells/arguments";
import type { Fields } from "../../cells/reader";
import { examples } from "../../worksheet/examples/examples";
import { readMarket } from "../../worksheet/market/readers/market";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import { optionsOf } from "../functions/help";
import { readingOf, type Sources, withOutput } from "../inputs/call";
import { callOn, FormSections, only, savedForm, useForm, withArguments } from "../inputs/form";
import { plural } from "../inputs/kinds";
import { describeMarket } from "../inputs/market";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { useSteps } from "../inputs/use-steps";
import { type CallResult, WriteResult } from "../inputs/write-result";
import { useLayout } from "../parts/layout";
import { ResultSection } from "../parts/section";
import { Forwards } from "./forwards";
import { RiskLadder } from "./ladder";
import { QuoteSummary, CheckedQuotes } from "./quotes";
import { checkedRows, laddersOf } from "./rows";
import { inspectMarket, MARKET_CURVE, type MarketRun, QUOTE_RISK } from "./run";

const { market, trades, vols, options } = QUOTE_RISK.arguments;
const INPUTS = withArguments(QUOTE_RISK, {
  market,
  trades: optional({ ...trades, help: "A table of trades, for the risk ladder." }),
  vols: { ...vols, help: "Only where the trades need volatilities that the market has not." },
  options,
});

const KINDS: InputKinds = {
  market: { label: "Market", describe: (grid) => describeMarket(readMarket(grid)) },
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  vols: { label: "Volatilities" },
};

/** Every option is the book's. */
const fieldsFor = (sources: Sources): Fields =>
  sources.trades ? only(optionsOf(QUOTE_RISK), (name) => name !== "output") : {};

const FORM = savedForm([INPUTS]);
export const MARKET_SAVES = [FORM];

function tablesOf({ check, forwards, risk }: MarketRun): CallResult[] {
  const { readings } = check.call;
  const riskAs = (title: string, output: string): CallResult[] =>
    risk ? [{ title, call: withOutput(risk.call, output) }] : [];
  return [
    ...(risk ? [{ title: "Risk and hedges", call: risk.call, table: risk.table }] : []),
    ...riskAs("Risk by trade", "trades"),
    ...riskAs("Gamma", "gamma"),
    { title: "Quotes", heading: "Quotes, as read and repriced", ...check },
    ...forwards.flatMap(({ index, points }) => [
      { title: `Curve, ${index}`, call: callOn(MARKET_CURVE, { ...readings, index: readingOf([[index]]) }, {}) },
      { title: `Forwards, ${index}`, table: [["Date", "Forward"], ...points.map((point) => [...point])] },
    ]),
  ];
}

function MarketResults({ run, isStale }: { run: MarketRun; isStale: boolean }): ReactNode {
  const { market, check, forwards, risk } = run;
  const rows = useMemo(() => checkedRows(market, check.table), [market, check]);
  const ladders = useMemo(() => risk && laddersOf(market, risk.table), [market, risk]);
  const area = check.call.readings.market?.area;
  return (
    <>
      <QuoteSummary rows={rows} area={area} />
      <Forwards forwards={forwards} rows={rows} valuationDate={market.names.valuationDate} />
      {risk && ladders && <RiskLadder ladders={ladders} currency={risk.currency} />}
      <CheckedQuotes rows={rows} area={area} />
      <WriteResult results={tablesOf(run)} isStale={isStale} />
    </>
  );
}

const DESKS = [
  ["USD desk", "Try an example", "Check the day's quotes, and hedge a book with them."],
  ["EUR desk", "Try three curves", "The same with basis and a second currency."],
];

export function MarketScreen(): ReactNode {
  const layout = useLayout();
  const form = useForm(INPUTS, fieldsFor, FORM);
  const { last, isStale, isRunning, status, start } = useSteps<MarketRun>(form);
  return (
    <div className={layout.stack}>
      {DESKS.map(([sheet, label, purpose]) => (
        <TryExample
          key={sheet}
          functionNames={[QUOTE_RISK.name]}
          example={examples.find(({ name }) => name === sheet)}
          label={label}
          onBound={(bound) => form.fill(bound)}
        >
          {purpose}
        </TryExample>
      ))}
      <FormSections form={form} kinds={KINDS} />
      <Button appearance="primary" disabledFocusable={!form.isReady || isRunning} onClick={() => start(inspectMarket)}>
        Run
      </Button>
      {status}
      {last && (
        <ResultSection run={last.number} isStale={isStale}>
          <MarketResults run={last.result} isStale={isStale} />
        </ResultSection>
      )}
    </div>
  );
}
