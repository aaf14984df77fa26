import { spawn } from "node:child_process";
import { logErrorMessage, parseNumber } from "office-addin-cli";
import { getHttpsServerOptions } from "office-addin-dev-certs";
import { OfficeAddinManifest } from "office-addin-manifest";
import { serveFolder } from "../src/cli/serve";

const MANIFEST = "manifest.xml";
const CAN_SIDELOAD = process.platform === "win32" || process.platform === "darwin";

/** The sideloader is 450 MB and useless elsewhere, so it is fetched only when it is needed. */
function sideloader(...args: string[]): Promise<boolean> {
  const command = ["--yes", "office-addin-debugging", ...args];
  const child = spawn("npx", command, { stdio: "inherit", shell: process.platform === "win32" });
  return new Promise((resolve) => child.on("error", () => resolve(false)).on("exit", (code) => resolve(code === 0)));
}

async function main(): Promise<void> {
  const { defaultSettings } = await OfficeAddinManifest.readManifestFile(MANIFEST);
  const port = parseNumber(new URL(defaultSettings!.sourceLocation!).port || "443")!;
  console.log("Excel needs HTTPS. Your system may ask you to trust a development certificate for localhost.");
  const { url } = await serveFolder({ root: "dist", port, tls: await getHttpsServerOptions() });
  console.log(`The add-in is at ${url}\nPress Ctrl+C to stop.`);

  if (!CAN_SIDELOAD || !(await sideloader("start", MANIFEST, "desktop", "--app", "excel", "--no-debug"))) {
    console.log(`Excel was not started. Load ${MANIFEST} by hand, as docs/excel.md describes.`);
    return;
  }
  process.once("SIGINT", () => void sideloader("stop", MANIFEST).finally(() => process.exit()));
}

main().catch((error: unknown) => {
  logErrorMessage(error);
  process.exitCode = 1;
});
