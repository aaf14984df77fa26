import { Command, InvalidArgumentError, Option } from "commander";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { catalogue } from "../worksheet/catalogue";
import { signatureOf, type WorksheetFunction } from "../worksheet/define";
import { callCommand, type CallFlags, commandFunction } from "./call";
import { FORMATS, partWriter, printable } from "./formats";
import { type Deployment, manifestFor, metadataFor } from "./manifest";
import { outputTo } from "./output";
import { type Served, serveFolder } from "./serve";
import { UsageError } from "./usage-error";

function functionList(): string {
  return catalogue.map(signatureOf).join("\n");
}

function functionHelp(description: WorksheetFunction): string {
  const args = Object.entries(description.arguments);
  const plain = args.filter(([, { options }]) => !options).map(([name, { help }]) => `  ${name}: ${help}`);
  const options = args
    .flatMap(([, argument]) => Object.entries(argument.options ?? {}))
    .map(([name, { reader, fallback, help }]) => {
      const usual = fallback === undefined ? "" : ` Default: ${fallback}.`;
      return `  ${name}: ${help} Takes ${reader.accepts}.${usual}`;
    });
  return [
    signatureOf(description),
    description.summary,
    ...(description.details ? [description.details] : []),
    ["Arguments (* takes a range)", ...plain].join("\n"),
    ...(options.length > 0 ? [['Options, as one argument: "name=value; name=value"', ...options].join("\n")] : []),
  ].join("\n\n");
}

/** The package's folder: this file is built into lib. */
const ROOT = join(__dirname, "..");
const PORTS = { http: 8080, https: 3000 };
const MOST_CELL_ERRORS = 20;
const EXIT_CODES = { formulaError: 1, usage: 2 };
const DEVELOPMENT_CERTIFICATE = join(homedir(), ".office-addin-dev-certs", "localhost");

interface ServeFlags {
  readonly port?: number;
  readonly https?: boolean;
  readonly cert?: string;
  readonly key?: string;
}

interface ManifestFlags extends Deployment {
  readonly out?: string;
  readonly site?: string;
}

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`Give a whole number from 0 to ${most}.`);
    return Number(text);
  };
}

function oneCharacter(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text.length !== 1 || /["\r\n]/.test(text)) throw new InvalidArgumentError('Give one character, or "tab".');
  return text;
}

function certificate({ cert, key }: ServeFlags): { cert: Buffer; key: Buffer } {
  if ((cert === undefined) !== (key === undefined)) throw new UsageError("Give both --cert and --key.");
  if (cert === undefined && !existsSync(`${DEVELOPMENT_CERTIFICATE}.crt`))
    throw new UsageError(
      'There is no certificate. Run "npx office-addin-dev-certs install", or give --cert and --key.',
    );
  return {
    cert: readFileSync(cert ?? `${DEVELOPMENT_CERTIFICATE}.crt`),
    key: readFileSync(key ?? `${DEVELOPMENT_CERTIFICATE}.key`),
  };
}

async function serve(flags: ServeFlags): Promise<void> {
  const tls = flags.https || flags.cert || flags.key ? certificate(flags) : undefined;
  const at = (port: number): Promise<Served> => serveFolder({ root: join(ROOT, "dist"), port, tls });
  // The manifest names its port, but any will do for the playground.
  const { url } = await (flags.port !== undefined || tls
    ? at(flags.port ?? PORTS.https)
    : at(PORTS.http).catch(() => at(0)));
  const forExcel = tls ? `For Excel, run: numeraire manifest --url ${url} --out manifest.xml` : "Excel needs --https.";
  console.log(`The playground is at ${url}\n${forExcel}\nPress Ctrl+C to stop.`);
}

function writeManifest({ out, site, ...deployment }: ManifestFlags): void {
  const write = outputTo(out);
  const manifest = manifestFor(readFileSync(join(ROOT, "manifest.xml"), "utf8"), version, deployment);
  if (site !== undefined) {
    if (existsSync(site) && readdirSync(site).length > 0)
      throw new UsageError(`--site: ${site} is not empty. Name a new folder.`);
    cpSync(join(ROOT, "dist"), site, { recursive: true });
    const metadata = join(site, "functions.json");
    writeFileSync(metadata, metadataFor(readFileSync(metadata, "utf8"), deployment.url));
  }
  write(manifest);
}

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as { version: string };
const program = new Command("numeraire")
  .description("Prices rates and credit derivatives, in Excel or from here.")
  .version(version, "--version")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_CODES.usage));

program
  .command("call")
  .description("call a worksheet function, such as: call CDO.SPREAD 3% 60bp 5 3% 6% 30%")
  .argument("<function>")
  .argument("[arguments...]", 'values, "{1,2;3,4}", @file.csv or @book.xlsx!Sheet; "" leaves one out')
  .addOption(new Option("--format <format>", "of the result").choices(Object.keys(FORMATS)).default("table"))
  .option("--out <file>", "write the result there")
  .option("--workers <count>", "how many threads share a long call (default: one a core)", wholeNumber(256))
  .option("--quiet", "show no progress")
  .option("--encoding <name>", "of text files, such as windows-1250")
  .option("--delimiter <character>", "between the fields of text files", oneCharacter)
  .addOption(new Option("--decimal <mark>", "in the numbers of text files").choices([".", ","]))
  .addOption(new Option("--dates <order>", "of dates such as 01/02/2030 in text files").choices(["dmy", "mdy"]))
  // So that -25bp is an argument.
  .allowUnknownOption()
  .action(async (name: string, words: string[], flags: CallFlags & { format: keyof typeof FORMATS; out?: string }) => {
    const write = partWriter(flags.format, outputTo(flags.out));
    const { spill, cellErrors = [], error } = await callCommand(name, words, flags, (rows) => write(rows, false));
    if (spill) write(spill, true);
    if (error) console.error(printable(`${error.code} ${error.message}`));
    for (const { row, column, code, message } of cellErrors.slice(0, MOST_CELL_ERRORS))
      console.error(printable(`Row ${row + 1}, column ${column + 1}: ${code} ${message}`));
    if (cellErrors.length > MOST_CELL_ERRORS) console.error(`${cellErrors.length} cells have errors in all.`);
    if (error || cellErrors.length > 0) process.exitCode = EXIT_CODES.formulaError;
  });

program
  .command("functions")
  .description("list the functions, or describe one")
  .argument("[function]")
  .action((name?: string) => console.log(name === undefined ? functionList() : functionHelp(commandFunction(name))));

program
  .command("serve")
  .description("serve the add-in and the playground to this computer")
  .option("--port <port>", `default: ${PORTS.http}, or ${PORTS.https} with --https`, wholeNumber(65_535))
  .option("--https", "as Excel needs, with the certificate of office-addin-dev-certs")
  .option("--cert <file>", "a certificate of your own")
  .option("--key <file>", "its private key")
  .action(serve);

program
  .command("manifest")
  .description("write a manifest for the add-in at an address")
  .requiredOption("--url <address>", "the HTTPS folder that holds the built files")
  .option("--namespace <name>", "a prefix for every function, should Excel need one")
  .option("--id <uuid>", "the Id of the deployment that this one replaces (default: made from the address)")
  .option("--revision <number>", "raise it to deploy a changed manifest for the same release", wholeNumber(65_535))
  .option("--out <file>", "write the manifest there")
  .option("--site <folder>", "also write the files to host, into a new folder")
  .action(writeManifest);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
  if (code !== "EPIPE") console.error(`The result could not be written to standard output (${code}).`);
  process.exit(code === "EPIPE" ? 0 : 1);
});

program.parseAsync().catch((error: unknown) => {
  console.error(printable(error instanceof Error ? error.message : String(error)));
  process.exitCode = EXIT_CODES.usage;
});
