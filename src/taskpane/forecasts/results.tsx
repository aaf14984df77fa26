import { Caption1 } from "@fluentui/react-components";
import { type ReactNode, useMemo } from "react";
import { plural } from "../inputs/kinds";
import { settingOf } from "../inputs/spill-parts";
import { WriteResult } from "../inputs/write-result";
import { Warning } from "../parts/action";
import { Choose, useChoice } from "../parts/choose";
import type { Fan } from "../parts/fan";
import { FanChart } from "../parts/fan-chart";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { cash } from "../risk/wording";
import { type Forecast, placed, priceFans, seriesFans } from "./run";

interface FansProps {
  readonly title: string;
  readonly kind: "Series" | "Instrument";
  readonly forecast: Forecast;
  readonly fansOf: (forecast: Forecast) => ReadonlyMap<string, Fan>;
}

/** One fan at a time, and the figures at its end. */
function Fans({ title, kind, forecast, fansOf }: FansProps): ReactNode {
  const layout = useLayout();
  const fans = useMemo(() => fansOf(forecast), [fansOf, forecast]);
  const choice = useChoice([...fans.keys()]);
  const name = choice.chosen;
  const fan = fans.get(name)!;
  const chart = useMemo(() => placed(forecast, fan, kind === "Series" ? name : undefined), [forecast, fan, kind, name]);
  const [today, end] = [fan.points[0], fan.points.at(-1)!];
  const outermost = [...new Set([0, fan.levels.length - 1])];
  return (
    <div className={layout.tightStack}>
      <h2 className={layout.heading}>{title}</h2>
      <Choose label={kind} {...choice} />
      <FanChart name={name} {...chart} />
      <FigureTable
        label={`${title} at the horizon`}
        rows={[
          ["Today", cash(today.mean)],
          [`Mean after ${plural(end.x, "step")}`, cash(end.mean)],
          ...outermost.map((level) => [`${fan.levels[level]} quantile`, cash(end.quantiles[level])]),
        ]}
      />
    </div>
  );
}

export function Results({ forecast, run, isStale }: { forecast: Forecast; run: number; isStale: boolean }): ReactNode {
  const layout = useLayout();
  const { model, series, prices, total } = forecast;
  const [status, notes, lags, size] = ["Status", "Notes", "Lags", "Observations"].map((label) =>
    settingOf(model.table, label),
  );
  const tables = Object.entries({ Series: series, Model: model, Instruments: prices, Total: total });
  return (
    <>
      {status !== "stable" && <Warning>The model is {status}</Warning>}
      <Caption1 className={layout.quiet}>
        A vector autoregression with {plural(Number(lags), "lag")}, on {plural(Number(size), "observation")}. Its
        scenarios are real-world. {notes !== "none" && `Notes: ${notes}.`}
      </Caption1>
      <Fans title="Forecast" kind="Series" forecast={forecast} fansOf={seriesFans} />
      {prices && <Fans title="Value" kind="Instrument" forecast={forecast} fansOf={priceFans} />}
      <WriteResult
        key={run}
        results={tables.flatMap(([title, answer]) => (answer ? [{ title, ...answer }] : []))}
        isStale={isStale}
      />
    </>
  );
}
