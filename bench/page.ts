// What bench/chromium.ts runs in a page that lies beside functions.js.
import { hostFunctions, type Metadata, type WorksheetFunction } from "./excel-host";
import { type Formula, type FormulaTiming, timeFormula } from "./formula";
import type { LargeCall } from "./large";

const fetchMetadata = async (): Promise<Metadata> => (await fetch("functions.json")).json() as Promise<Metadata>;

async function load(metadata: Metadata, name: string): Promise<WorksheetFunction> {
  const find = hostFunctions();
  await new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error("dist/functions.js did not load."));
    document.head.append(Object.assign(document.createElement("script"), { src: "functions.js", onload, onerror }));
  });
  return find(metadata, name);
}

let loaded: WorksheetFunction;

export async function formula(job: Formula): Promise<FormulaTiming> {
  return timeFormula(await load(await fetchMetadata(), job.functionName), job);
}

/** What it takes only to write that formula's arguments as JSON. */
export function stringify(job: Formula): Promise<FormulaTiming> {
  return timeFormula((args) => Promise.resolve([[JSON.stringify(args).length]]), job);
}

/** From asking for functions.js to the result of a first formula. */
export async function firstResult(job: LargeCall): Promise<FormulaTiming> {
  const metadata = await fetchMetadata();
  // The browser is still busy with its own start.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const start = performance.now();
  const result = await (await load(metadata, job.functionName))(job.arguments);
  return { result, seconds: (performance.now() - start) / 1000 };
}

export async function warmUp(job: LargeCall): Promise<void> {
  loaded = await load(await fetchMetadata(), job.functionName);
  // A call that is refused starts a worker as well as any.
  await Promise.allSettled(Array.from({ length: navigator.hardwareConcurrency }, (_, i) => loaded([`start ${i}`])));
  if (job.warmUp) await loaded(job.warmUp);
}

/** After `warmUp`. */
export async function large(job: LargeCall): Promise<FormulaTiming> {
  const start = performance.now();
  const result = await loaded(job.arguments);
  return { result, seconds: (performance.now() - start) / 1000 };
}
