import { parseArgs } from "node:util";
import { logErrorMessage, parseNumber } from "office-addin-cli";
import { serveFolder } from "../src/cli/serve";

const DEFAULT_PORT = 8080;

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { port: { type: "string" } } });
  const port = parseNumber(values.port, "--port takes a number, such as 8080.");
  const { url } = await serveFolder({ root: "dist", port: port ?? DEFAULT_PORT }).catch((error: unknown) => {
    if (port !== undefined) throw error;
    return serveFolder({ root: "dist", port: 0 });
  });
  console.log(`The playground is at ${url}\nPress Ctrl+C to stop.`);
}

main().catch((error: unknown) => {
  logErrorMessage(error);
  process.exitCode = 1;
});
