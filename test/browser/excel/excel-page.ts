import { dirname, join } from "node:path";
import type { BrowserContextOptions } from "playwright-core";
import { EXCEL_API } from "../../support/manifest";
import type { Site } from "../browser";
import { FakeHost } from "./fake-host";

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
    GetSupportedMatrix: '{"excelapi": "${EXCEL_API}", "sharedruntime": "1.1"}',
    GetOfficeThemeInfo: '{"bodyForegroundColor": 0}',
    GetSettings: { Read() {} },
  };
  window.external = {
    GetContext: () => Object.fromEntries(Object.keys(hostContext).map((name) => [name, () => hostContext[name]])),
  };`;

/** taskpane.html with Microsoft's own office.js, taken from its package and not the network, before a fake Excel. */
export async function openInExcel(site: Site, options: BrowserContextOptions = {}) {
  const { page, faults } = await site.newPage({ viewport: { width: 320, height: 720 }, ...options });
  const host = new FakeHost();
  await page.route(`${CDN}**`, (route) =>
    route.fulfill({ path: join(OFFICE_JS, route.request().url().slice(CDN.length)) }),
  );
  // office.js's telemetry is left out, so that it tries no connection.
  await page.route(`${CDN}*telemetry/**`, (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await page.exposeFunction("askHost", (text) => host.answer(text));
  await page.addInitScript(HOST_SCRIPT);
  await page.goto(`${site.url}taskpane.html?_host_Info=Excel$Win32$16.01$en-US`);
  await page
    .getByRole("tablist", { name: "Screens" })
    .waitFor()
    .catch((error) => {
      throw new Error(`The pane did not start:\n${faults.join("\n")}`, { cause: error });
    });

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

  return { page, faults, book: host.book, act, setTheme };
}
