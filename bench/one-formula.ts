import { THIS_BUILD } from "./add-in";
import { CHROMIUM, inChromium } from "./chromium";
import { type FormulaTiming, formulaOf } from "./formula";
import { verdict } from "./large";
import { measureUnderNode } from "./node";
import { measureQuantLib, type QuantLib } from "./quantlib";
import type { Measurement, Workload } from "./workload";

type Timed = FormulaTiming & { readonly peakKilobytes: number };

const measured = (workload: Workload, { result, ...rest }: Timed): Measurement => ({
  ...rest,
  figures: workload.figures(result),
});

const underNode = (workload: Workload, build = THIS_BUILD): Measurement =>
  measured(workload, measureUnderNode(formulaOf(workload), build));

const inPage = (workload: Workload): Promise<Measurement> =>
  inChromium(async (page) =>
    measured(workload, { ...(await page.run("formula", formulaOf(workload))), ...(await page.used()) }),
  );

const rounded = (value: number): number => Number(value.toPrecision(3));

function printRow(who: string, measurement: Measurement, reference?: readonly number[], note = ""): void {
  const { seconds, figures, peakKilobytes } = measurement;
  const columns = [`${who.padEnd(10)}${`${rounded(1000 * seconds)} ms`.padStart(11)}`];
  if (reference) {
    if (figures.length !== reference.length)
      throw new Error(`${who} gave ${figures.length} of ${reference.length} figures.`);
    const error = Math.max(...reference.map((value, i) => Math.abs(figures[i] - value)));
    columns.push(
      `error ${(1e4 * error).toExponential(1).padStart(7)} bp`,
      `peak ${Math.round(peakKilobytes / 1024)} MB`,
    );
  }
  console.log(`  ${[...columns, note].join("   ").trimEnd()}`);
}

/** Prints a formula's time under Node and in Chromium, beside its peer's and that of an earlier build. */
export async function reportFormula(workload: Workload, quantLib?: QuantLib, earlier?: string): Promise<void> {
  const { quantlib: peer, baseline, goal, goalMilliseconds: most } = workload;
  const reference = workload.reference();
  const theirs = peer ? quantLib && measureQuantLib(quantLib, peer) : baseline && underNode(baseline);
  if (theirs && peer) printRow("QuantLib", theirs, reference, `(${peer.method})`);
  else if (theirs) printRow("Baseline", theirs, undefined, `(${baseline!.title})`);

  const verdicts = ({ seconds }: Measurement): string => {
    const notes = most === undefined ? [] : [`time${verdict(`${most} ms`, 1000 * seconds <= most)}`];
    const ratio = theirs && theirs.seconds / seconds;
    if (ratio) notes.push(`ratio ${rounded(ratio)}×${goal === undefined ? "" : verdict(`${goal}×`, ratio >= goal)}`);
    return notes.join("   ");
  };
  const ours = underNode(workload);
  printRow("Node", ours, reference, verdicts(ours));
  if (CHROMIUM) {
    const inBrowser = await inPage(workload);
    printRow("Chromium", inBrowser, reference, verdicts(inBrowser));
  }
  if (earlier === undefined) return;
  try {
    const before = underNode(workload, earlier);
    printRow("Earlier", before, reference, `${rounded(before.seconds / ours.seconds)}× this build's time under Node`);
  } catch (error) {
    console.log(`  The earlier build cannot do this. ${(error as Error).message}`);
  }
}
