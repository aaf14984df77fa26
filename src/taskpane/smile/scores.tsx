import { Caption1, Checkbox, makeStyles, tokens } from "@fluentui/react-components";
import { memo, type ReactNode } from "react";
import { asPercent } from "../../cells/wording";
import { FigureTable } from "../parts/figure-table";
import { useLayout } from "../parts/layout";
import { useTableStyles } from "../parts/table-view";
import { SMILE_METHODS, type SmileCurve } from "./calls";
import { Cross, Swatch } from "./charts";

const DEFECT_SCALE = 1e4;

const useStyles = makeStyles({
  name: { display: "flex", alignItems: "center", padding: 0, margin: 0, fontSize: "inherit", lineHeight: "20px" },
  box: { margin: `2px ${tokens.spacingHorizontalSNudge} 2px 0` },
});

function Score({ curve }: { curve: SmileCurve | undefined }): ReactNode {
  const { violations, defect, problem } = curve ?? {};
  if (violations === undefined || defect === undefined)
    return (
      <td colSpan={2} title={problem}>
        {problem ? "refused" : "…"}
      </td>
    );
  return (
    <>
      <td>
        {violations > 0 && <Cross />}
        {violations}
      </td>
      <td>{(defect * DEFECT_SCALE).toFixed(1)}</td>
    </>
  );
}

const Choice = memo(function Choice(props: { name: string; isOn: boolean; onToggle: (name: string) => void }) {
  const { name, isOn, onToggle } = props;
  const styles = useStyles();
  const label = (
    <>
      <Swatch name={name} />
      {name}
    </>
  );
  return (
    <Checkbox
      checked={isOn}
      indicator={{ className: styles.box }}
      input={{ style: { width: 22 } }}
      label={{ className: styles.name, children: label }}
      onChange={() => onToggle(name)}
    />
  );
});

interface ScoresProps {
  /** Of the methods, drawn or not. */
  readonly curves: readonly SmileCurve[];
  readonly fits: readonly SmileCurve[];
  readonly drawn: readonly string[];
  readonly onToggle: (method: string) => void;
}

/** Every method's score, with a box that draws it. */
export function Scores({ curves, fits, drawn, onToggle }: ScoresProps): ReactNode {
  const [styles, { table }] = [useStyles(), useTableStyles()];
  return (
    <table aria-label="Scores" className={table}>
      <thead>
        <tr style={{ verticalAlign: "bottom" }}>
          <th>Method</th>
          <th>Violations</th>
          <th>
            Defect
            <br />× 10,000
          </th>
        </tr>
      </thead>
      <tbody>
        {fits.map((curve) => (
          <tr key={curve.name}>
            <td>
              <span className={styles.name} style={{ paddingLeft: 22 }}>
                <Swatch name={curve.name} />
                {curve.name}
              </span>
            </td>
            <Score curve={curve} />
          </tr>
        ))}
        {SMILE_METHODS.map((name) => (
          <tr key={name}>
            <td>
              <Choice name={name} isOn={drawn.includes(name)} onToggle={onToggle} />
            </td>
            <Score curve={curves.find((curve) => curve.name === name)} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const span = ([from, to]: [number, number]): string => `${asPercent(from).slice(0, -1)}-${asPercent(to)}`;
const inBp = (spread: number): string =>
  (1e4 * spread).toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** The tranchelets' spreads under each line that is drawn. */
export function Spreads({ curves }: { curves: readonly SmileCurve[] }): ReactNode {
  const drawn = curves.filter(({ rows }) => rows.length > 0);
  const rows = (drawn[0]?.rows ?? []).map(({ attach, detach }, r) => [
    <span key="strikes" style={{ whiteSpace: "nowrap" }}>
      {span([attach, detach])}
    </span>,
    ...drawn.map(({ name, rows: { [r]: row } }) => (
      <span key={name}>
        {row?.breaches.length > 0 && <Cross />}
        {row?.attach === attach && row.detach === detach ? inBp(row.spread) : "…"}
      </span>
    )),
  ]);
  return <FigureTable label="Tranchelet spreads in bp" header={["bp", ...drawn.map(({ name }) => name)]} rows={rows} />;
}

/** "spread rises at 3-4%, 22-22.5%", for each rule that is broken. Neighbours are joined. */
export function describeArbitrage({ rows }: SmileCurve): string[] {
  const spans = new Map<string, [from: number, to: number][]>();
  for (const { attach, detach, breaches } of rows)
    for (const breach of breaches) {
      const known = spans.get(breach) ?? [];
      const from = known.at(-1)?.[1] === attach ? known.pop()![0] : attach;
      spans.set(breach, [...known, [from, detach]]);
    }
  return [...spans].map(([breach, all]) => `${breach} at ${all.map(span).join(", ")}`);
}

/** The crosses of the charts, in words. */
export function ArbitrageList({ curves }: { curves: readonly SmileCurve[] }): ReactNode {
  const layout = useLayout();
  return (
    <div className={layout.tightStack}>
      {curves
        .filter(({ problem }) => !problem)
        .map((curve) => (
          <Caption1 key={curve.name}>
            <b>{curve.name}:</b> {describeArbitrage(curve).join("; ") || "none"}.
          </Caption1>
        ))}
    </div>
  );
}
