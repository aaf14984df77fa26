import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { chartPoints, columnOf, type FitPoint } from "../calibrate/fit-points";
import { functionNamed } from "../functions/help";
import { bodyOf, type FormCall, readingOf, tableOf } from "../inputs/call";
import { callOn, type Choices } from "../inputs/form";
import type { Answer, Steps } from "../inputs/use-steps";
import { groupsOf } from "../../cells/wording";
import { shown } from "../parts/table-view";

export const VOL_FIT = functionNamed("VOL.FIT")!;
export const SELECT = functionNamed("VOL.SELECT")!;
const AT = functionNamed("VOL.AT")!;

export interface Surface extends Answer {
  readonly choices: Choices;
  /** Those of a history, oldest first. */
  readonly dates: readonly string[];
}

export async function runSurfaceFit({ readings, choices, ask, show }: Steps<Surface>): Promise<void> {
  const answer = await ask("Fitting", callOn(VOL_FIT, readings, choices), 1);
  const dated = bodyOf(answer.table, "Date").slice(1);
  show({ ...answer, choices, dates: dated.map(([day]) => shown(day, "Date")) });
}

/** The surface on one date, against its quotes. */
export interface Slices extends Answer {
  readonly date: string | undefined;
  readonly points: readonly FitPoint[];
  readonly curve: readonly FitPoint[] | undefined;
}

/** Smiles where there are any. Otherwise the lines run along the tenors, or else the expiries. */
function pointsOf(fit: Spill): FitPoint[] {
  const hasSmiles = (names: readonly string[]): boolean => {
    const columns = names.map((name) => columnOf(fit, name));
    return new Set(columns[0].map((_, i) => columns.map((column) => column[i]).join())).size < fit.length - 1;
  };
  const times = ["Expiry", "Maturity", "Tenor"].filter((name) => fit[0].includes(name));
  const along = hasSmiles(times) ? "Strike" : hasSmiles([times[0]]) ? "Tenor" : times[0];
  const by = times.filter((name) => name !== along);
  return chartPoints({ fit }, { quoted: "Vol", along: [along], by });
}

/** About how many points draw a smile. One with as many quotes needs no more. */
const SMOOTH = 32;
const MOST_POINTS = 20_000;
const SAME_VOL = 1e-9;

/**
 * The smiles between the quotes, from VOL.AT. It cannot see a forward that stands among the quotes, and it finds a
 * delta's strike at the surface's volatility, not the quote's. So it counts only if it gives the fit's own values.
 */
async function curveOf(
  { table, call, choices }: Surface,
  fit: Spill,
  points: readonly FitPoint[],
  ask: (call: FormCall) => Promise<Spill>,
): Promise<FitPoint[] | undefined> {
  const [times, tenors, strikes] = [fit[0].includes("Maturity") ? "Maturity" : "Expiry", "Tenor", "Strike"].map(
    (name) => columnOf(fit, name),
  );
  async function at(quotes: readonly number[], where: readonly unknown[], output: string): Promise<number[]> {
    const column = (cells: readonly unknown[]): FormCall["readings"][string] => readingOf(cells.map((cell) => [cell]));
    const readings = {
      ...call.readings,
      surface: readingOf(table),
      expiry: column(quotes.map((i) => times[i])),
      strike: column(where),
      tenor: fit[0].includes("Tenor") ? column(quotes.map((i) => tenors[i])) : undefined,
    };
    return (await ask(callOn(AT, readings, { ...choices, output }))).flat().map(Number);
  }

  const all = [...points.keys()];
  const levels = await at(all, strikes, "strike");
  const between = (from: number, to: number, share: number): number => from + share * (to - from);
  const places = [...groupsOf(all, (i) => points[i].line).values()].flatMap((line) => {
    const sorted = line.toSorted((a, b) => Number(points[a].position) - Number(points[b].position));
    const parts = Math.ceil(SMOOTH / sorted.length);
    return sorted.flatMap((quote, k) => {
      const next = sorted[k + 1] ?? quote;
      return Array.from({ length: next === quote ? 1 : parts }, (_, part) => ({
        quote,
        isQuoted: part === 0,
        strike: between(levels[quote], levels[next], part / parts),
        position: between(Number(points[quote].position), Number(points[next].position), part / parts),
      }));
    });
  });
  if (places.length > MOST_POINTS) return undefined;
  const vols = await at(
    places.map(({ quote }) => quote),
    places.map(({ strike }) => strike),
    "vol",
  );
  const agrees = places.every(
    ({ quote, isQuoted }, i) => !isQuoted || Math.abs(vols[i] - points[quote].model) < SAME_VOL,
  );
  return agrees ? places.map(({ quote, position }, i) => ({ ...points[quote], position, model: vols[i] })) : undefined;
}

export async function slicesOf(
  engine: Engine,
  surface: Surface,
  date: string | undefined,
  signal?: AbortSignal,
): Promise<Slices> {
  const ask = (call: FormCall): Promise<Spill> => tableOf(engine, call, { signal });
  const choices = { ...surface.choices, date: date ?? "" };
  const call = callOn(VOL_FIT, surface.call.readings, { ...choices, output: "fit" });
  const table = await ask(call);
  const points = pointsOf(table);
  const curve =
    points[0].axisName === "Strike"
      ? await curveOf({ ...surface, choices }, table, points, ask).catch(() => undefined)
      : undefined;
  return { call, table, date, points, curve };
}
