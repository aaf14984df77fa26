import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { serialOf, VALUATION_DATE } from "./eur-dates";
import type { Measurement, Peer } from "./workload";

const SOURCES = resolve(__dirname, "quantlib");
/** Outside the working copy, since the programs are slow to compile and are named by their content. */
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "numeraire", "bench");
const OPTIMISED = ["-O3", "-DNDEBUG", "-std=c++17"];

export const HOW_TO_GET_QUANTLIB =
  "Install g++, and conda-forge's quantlib and libboost-headers; then activate that environment, or set " +
  "QUANTLIB_PREFIX to it. Debian's libquantlib0-dev also serves, but is several times slower.";

export interface QuantLib {
  /** Its version, and where it is. */
  readonly name: string;
  readonly flags: readonly string[];
}

/** The QuantLib under QUANTLIB_PREFIX, or else in the active conda environment, or else the system's. */
export function findQuantLib({ QUANTLIB_PREFIX, CONDA_PREFIX } = process.env): QuantLib | undefined {
  const hasIt = (prefix = ""): boolean => prefix !== "" && existsSync(join(prefix, "include/ql/version.hpp"));
  if (QUANTLIB_PREFIX && !hasIt(QUANTLIB_PREFIX))
    throw new Error(`QUANTLIB_PREFIX is ${QUANTLIB_PREFIX}, which has no include/ql. ${HOW_TO_GET_QUANTLIB}`);
  const found = [QUANTLIB_PREFIX, CONDA_PREFIX].find(hasIt);
  const prefix = found && resolve(found);
  const flags = prefix ? ["-isystem", `${prefix}/include`, `-L${prefix}/lib`, `-Wl,-rpath,${prefix}/lib`] : [];
  const { status, stdout } = spawnSync("g++", [...flags, "-E", "-P", "-x", "c++", "-"], {
    input: "#include <ql/version.hpp>\nQL_VERSION",
    encoding: "utf8",
  });
  if (status !== 0) return undefined;
  const version = JSON.parse(stdout.trim().split("\n").at(-1)!) as string;
  return {
    name: `QuantLib ${version} ${prefix ? `in ${prefix}` : "of the system, which may not be optimised"}`,
    flags,
  };
}

export function measureQuantLib(quantLib: QuantLib, { program, input }: Peer): Measurement {
  const numbers = input.flatMap((part) => (typeof part === "number" ? part : [part.length, ...part]));
  const today = serialOf(new Date(VALUATION_DATE));
  return JSON.parse(run(compiled(quantLib, program), [], [today, ...numbers].join(" "))) as Measurement;
}

function compiled({ name, flags }: QuantLib, program: string): string {
  const source = join(SOURCES, `${program}.cpp`);
  const recipe = [name, ...OPTIMISED, ...[source, join(SOURCES, "peer.hpp")].map((file) => readFileSync(file, "utf8"))];
  const executable = join(CACHE, `${program}-${createHash("sha256").update(recipe.join()).digest("hex").slice(0, 12)}`);
  if (!existsSync(executable)) {
    console.log(`  Compiling ${program}.cpp, once.`);
    mkdirSync(CACHE, { recursive: true });
    const unfinished = `${executable}.${process.pid}`;
    run("g++", [...OPTIMISED, source, "-o", unfinished, ...flags, "-lQuantLib"]);
    renameSync(unfinished, executable);
  }
  return executable;
}

function run(command: string, args: string[], input = ""): string {
  const { status, stdout, stderr } = spawnSync(command, args, { input, encoding: "utf8" });
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed:\n${stderr}`);
  return stdout;
}
