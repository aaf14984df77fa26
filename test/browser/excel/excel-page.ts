import { dirname, join } from "node:path";
import { EXCEL_API } from "../../support/manifest";
import type { Site } from "../browser";
import { eventually } from "../eventually";
import { FakeHost } from "./fake-host";
import type { Book } from "./object-model";

const CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const OFFICE_JS = dirname(require.resolve("@microsoft/office-js/dist/office.js"));

/** Runs in the page before office.js does: what Excel for Windows gives it, down to the manifest's requirement sets. */
const HOST_SCRIPT = `
  window._richApiNativeBridge = {
    sendMessageToHost: (text) => askHost(text).then((replies) => replies.forEach(_richApiNativeBridge.onMessageFromHost)),
  };
  window.hostContext = {
    GetAppType: 1, GetSolutionRef: "numeraire", GetAppVersionMajor: 16, GetAppVersionMinor: 1, GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US", GetDocUrl: "", GetAppCapabilities: 1, GetActivationMode: 0, GetControlIntegrationLevel: 1,
    GetSupportedMatrix: '{"excelapi": "${EXCEL_API}", "sharedruntime": "1.1", "delayforcelledit": "1.1", "customfunctions": "1.9"}',
    GetOfficeThemeInfo: '{"bodyForegroundColor": 0}',
    GetSettings: { Read() {} },
  };
  window.external = {
    GetContext: () => Object.fromEntries(Object.keys(hostContext).map((name) => [name, () => hostContext[name]])),
  };`;

const [CATEGORY, INVOKE, VISIBILITY_CHANGED] = [{ functions: 1, event: 65536 }, 1000, 65539];
const CANCELABLE = 1;

interface Opening {
  /** A workbook that was open before. */
  readonly book?: Book;
  /** Excel loads the page for the formulas alone, and gives it no size. */
  readonly isClosed?: boolean;
  /** Requirement sets beyond the manifest's. */
  readonly sets?: Record<string, string>;
}

/** taskpane.html with Microsoft's own office.js, taken from its package and not the network, before a fake Excel. */
export async function openInExcel(site: Site, { book, isClosed, sets = {} }: Opening = {}) {
  const { page, faults } = await site.newPage({ viewport: { width: 320, height: 720 } });
  const host = new FakeHost(book);
  await page.route(`${CDN}**`, (route) =>
    route.fulfill({ path: join(OFFICE_JS, route.request().url().slice(CDN.length)) }),
  );
  // office.js's telemetry is left out, so that it tries no connection.
  await page.route(`${CDN}*telemetry/**`, (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await page.exposeFunction("askHost", (text) => host.answer(text));
  await page.addInitScript(HOST_SCRIPT);
  await page.addInitScript(`
    hostContext.GetSupportedMatrix = JSON.stringify({ ...JSON.parse(hostContext.GetSupportedMatrix), ...${JSON.stringify(sets)} });
    if (${isClosed}) window.innerWidth = 0;`);
  await page.goto(`${site.url}taskpane.html?_host_Info=Excel$Win32$16.01$en-US`);
  const started = isClosed
    ? page.evaluate("Office.onReady()")
    : page.getByRole("tablist", { name: "Screens" }).waitFor();
  await started.catch((error) => {
    throw new Error(`The pane did not start:\n${faults.join("\n")}`, { cause: error });
  });

  const send = (entry: unknown[]) =>
    page.evaluate(
      (text) => globalThis._richApiNativeBridge.onMessageFromHost(text),
      JSON.stringify({ type: 3, message: { entries: [entry] } }),
    );
  const setOpen = (isOpen: boolean) =>
    send([CATEGORY.event, VISIBILITY_CHANGED, "", JSON.stringify({ visibility: isOpen ? "Visible" : "Hidden" })]);

  let invocations = 0;
  /** Calls a function as a cell does. Each argument is a matrix, or null. Gives the value, or the error's message. */
  async function invoke(name: string, args: unknown[]) {
    const id = ++invocations;
    await send([CATEGORY.functions, INVOKE, "", [id, name, args, null, CANCELABLE]]);
    await eventually(() => expect(host.results.has(id)).toBe(true));
    return host.results.get(id)[1];
  }

  /** Does something in the fake Excel as its user would, and tells the page. */
  async function act(action: (book: FakeHost["book"]) => void) {
    action(host.book);
    for (const message of await host.settle())
      await page.evaluate(`_richApiNativeBridge.onMessageFromHost(${JSON.stringify(message)})`);
  }

  /** office.js keeps a theme for some seconds, so its own copy is changed too. */
  const setTheme = (isDark: boolean) =>
    page.evaluate(`
      hostContext.GetOfficeThemeInfo = '{"bodyForegroundColor": ${isDark ? 0xffffff : 0}}';
      Office.context.officeTheme.bodyForegroundColor = "${isDark ? "#ffffff" : "#000000"}";
      dispatchEvent(new Event("focus"))`);

  return { page, faults, host, book: host.book, act, setTheme, setOpen, invoke };
}
