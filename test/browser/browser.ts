import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { type Served, serveFolder } from "../../src/cli/serve";
import { PATIENCE_MS } from "./eventually";

const DIST = resolve(__dirname, "../../dist");
/** The shell, which has no windows of its own to draw, is the quickest. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROME_BIN ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error("Chromium is not on PATH. Install it, or set CHROME_BIN to its path.");
  return found;
}

/** The built site, served on loopback, and a headless Chromium to visit it. */
export class Site {
  private constructor(
    private readonly served: Served,
    private readonly browser: Browser,
  ) {}

  static async start() {
    if (!existsSync(join(DIST, "index.html"))) throw new Error("dist has no playground. Run npm run build first.");
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    const browser = await chromium.launch({ executablePath: findChromium(), args });
    return new Site(await serveFolder({ root: DIST, port: 0 }), browser);
  }

  get url() {
    return this.served.url;
  }

  /** A blank page. `faults` gathers its exceptions, its console errors, its policy violations and its requests to other hosts. */
  async newPage(options: BrowserContextOptions = {}): Promise<{ page: Page; faults: string[] }> {
    const context = await this.browser.newContext({
      viewport: { width: 1440, height: 900 },
      permissions: ["clipboard-read", "clipboard-write"],
      reducedMotion: "reduce",
      ...options,
    });
    const page = await context.newPage();
    context.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.stack || error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await context.route(
      (url) => !url.href.startsWith(this.url),
      (route) => {
        faults.push(`A request went to ${route.request().url()}`);
        return route.abort();
      },
    );
    // Some libraries probe for `eval`, and do without. One that needed it would throw.
    await page.addInitScript(
      `addEventListener("securitypolicyviolation", (e) => e.blockedURI === "eval" || console.error("Blocked by", e.violatedDirective, e.blockedURI, e.sourceFile))`,
    );
    return { page, faults };
  }

  async stop() {
    await this.browser.close();
    await this.served.close();
  }
}
