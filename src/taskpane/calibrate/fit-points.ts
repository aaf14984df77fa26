import type { Spill } from "../../cells/cell";
import { parseWhen } from "../../cells/times";
import { asPercent, figure, tenorYears } from "../../cells/wording";
import { axisValues } from "../parts/ticks";
import { fitRows, type FitView } from "./calibrator";
import type { CalibrationRun } from "./setup";

type Key = Spill[number][number];

export interface FitPoint {
  /** The line that the quote is on: "5Y". Empty if there is only one. */
  readonly line: string;
  /** The names of the columns that make `line`, and of the one that makes `label`. */
  readonly lineName: string;
  readonly axisName: string;
  /** Its place along the line, in words and as a number or a date. */
  readonly label: string;
  readonly position: number | Date;
  readonly market: number;
  /** NaN where the model has none. */
  readonly model: number;
  readonly error: number;
  readonly isLeftOut: boolean;
}

export function columnOf([header, ...rows]: Spill, label: string): Key[] {
  const index = header.indexOf(label);
  return rows.map((row) => (index < 0 ? "" : row[index]));
}

const SHARES = ["Strike", "Attach", "Detach"];

function placeOf(name: string, key: Key): Pick<FitPoint, "label" | "position"> {
  const [value] = axisValues(name, [key]);
  if (value instanceof Date) return { label: value.toISOString().slice(0, 10), position: value };
  if (typeof value === "number") {
    const isShare = SHARES.includes(name) && Math.abs(value) <= 1;
    return { label: isShare ? asPercent(value) : figure(Number(value.toFixed(3))), position: value };
  }
  if (value.startsWith("ATM"))
    return { label: value.slice(3).replace("bp", "") || "ATM", position: (parseFloat(value.slice(3)) || 0) / 1e4 };
  const [, size, unit] = /^([\d.]+) ?(%|[CP]$)/i.exec(value) ?? [];
  // Puts lie below the money and calls above, and the smaller the delta, the further out.
  if (unit) return { label: value, position: unit === "%" ? +size / 100 : (/c/i.test(unit) ? 1 : -1) * (50 - +size) };
  const when = /^\d/.test(value) ? parseWhen(value) : undefined;
  if (when?.kind === "date") return { label: value, position: new Date(value) };
  return { label: value, position: when?.kind === "tenor" ? tenorYears(when) : 0 };
}

/** The rows of a `fit` table, sorted into lines. */
export function chartPoints({ fit, quotes }: Pick<CalibrationRun, "fit" | "quotes">, view: FitView): FitPoint[] {
  if (!fit) return [];
  const keys = new Map([...view.along, ...(view.by ?? [])].map((name) => [name, columnOf(fit, name)]));
  const varies = (name: string): boolean => new Set(keys.get(name)).size > 1;
  const [markets, models, errors, weights] = ["Market", "Model", "Error", "Weight"].map((label) =>
    columnOf(fit, label).map((cell) => (typeof cell === "number" ? cell : NaN)),
  );
  const labels = view.labelOf && fitRows(fit).map(view.labelOf);

  function arranged(along: readonly string[], by: readonly string[]): FitPoint[] {
    return markets.map((market, i) => {
      const keyOf = (name: string): Key => keys.get(name)?.[i] ?? "";
      const axisName = along.find((name) => keyOf(name) !== "") ?? along[0];
      const names = by.filter((name) => name !== axisName && keyOf(name) !== "");
      const words = names.map((name) =>
        typeof keyOf(name) === "number" ? placeOf(name, keyOf(name)).label : keyOf(name),
      );
      return {
        line: words.join(" × "),
        lineName: names.join(" × "),
        axisName,
        ...placeOf(axisName, keyOf(axisName)),
        ...(labels && { label: labels[i] }),
        market,
        model: models[i],
        error: errors[i],
        isLeftOut: (quotes?.[i].weight ?? weights[i]) === 0,
      };
    });
  }
  const by = (view.by ?? []).filter(varies);
  const points = arranged(view.along, by);
  // Lines of one point each, such as co-terminals, are better seen as one line.
  const isScattered =
    by.length === 1 && view.along.includes(by[0]) && new Set(points.map(({ line }) => line)).size === points.length;
  const all = isScattered ? arranged(by, []) : points;
  // Caps and caplets at one strike would share a line.
  const isMixed = new Set(all.map(({ axisName }) => axisName)).size > 1;
  return all.map((point) =>
    isMixed && point.axisName !== view.along[0]
      ? { ...point, line: `By ${point.axisName.toLowerCase()} ${point.line}`.trim(), lineName: "" }
      : point,
  );
}

/** The distinct labels, in rising order of position. */
export function labelsInOrder(points: readonly FitPoint[]): string[] {
  return [...new Set(points.toSorted((a, b) => Number(a.position) - Number(b.position)).map(({ label }) => label))];
}
