import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { serveFolder } from "../src/cli/serve";
import { THIS_BUILD } from "./add-in";
import type { LargeCall, LargeMeasurement } from "./large";
import type * as InPage from "./page";
import { peakKilobytesOf } from "./peak";

const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];
const FOLDERS = (process.env.PATH ?? "").split(delimiter);

export const CHROMIUM =
  process.env.CHROME_BIN ?? NAMES.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find(existsSync);
export const HOW_TO_GET_CHROMIUM = "Chromium is not on PATH. Install it, or set CHROME_BIN to its path.";

type Steps = typeof InPage;

export interface BenchPage {
  run<Step extends keyof Steps>(step: Step, job: Parameters<Steps[Step]>[0]): Promise<Awaited<ReturnType<Steps[Step]>>>;
  /** So far, of the process that holds the page and its workers. */
  used(): Promise<{ cpuSeconds: number; peakKilobytes: number }>;
}

/** Serves a build on loopback, and opens an empty page of it in a new browser, where nothing is compiled or stored. */
export async function inChromium<T>(use: (page: BenchPage) => Promise<T>, build = THIS_BUILD): Promise<T> {
  if (!CHROMIUM) throw new Error(HOW_TO_GET_CHROMIUM);
  const { chromium } = await import("playwright-core");
  const entryPoints = [resolve(__dirname, "page.ts")];
  const [script] = buildSync({ entryPoints, bundle: true, globalName: "steps", write: false }).outputFiles;
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  const served = await serveFolder({ root: resolve(build, "dist"), port: 0 });
  try {
    const [page, session] = [await browser.newPage(), await browser.newBrowserCDPSession()];
    await page.route(served.url, (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }));
    await page.goto(served.url);
    await page.unrouteAll();
    await page.addScriptTag({ content: script.text });
    return await use({
      run: (step, job) => page.evaluate(`steps.${step}(JSON.parse(${JSON.stringify(JSON.stringify(job))}))`),
      async used() {
        const { processInfo } = await session.send("SystemInfo.getProcessInfo");
        // Chromium may keep a spare renderer, which does nothing.
        const [busiest] = processInfo.filter(({ type }) => type === "renderer").sort((a, b) => b.cpuTime - a.cpuTime);
        return { cpuSeconds: busiest.cpuTime, peakKilobytes: peakKilobytesOf(busiest.id) };
      },
    });
  } finally {
    await browser.close();
    await served.close();
  }
}

/** Times one call of the add-in, once its Web Workers have started. */
export function measureLargeInChromium(call: LargeCall, build = THIS_BUILD): Promise<LargeMeasurement> {
  return inChromium(async (page) => {
    await page.run("warmUp", call);
    const before = await page.used();
    const timing = await page.run("large", call);
    const { cpuSeconds, peakKilobytes } = await page.used();
    return { ...timing, cpuSeconds: cpuSeconds - before.cpuSeconds, peakKilobytes };
  }, build);
}
