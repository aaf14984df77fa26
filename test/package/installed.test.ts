import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { number } from "../support/sheet";

const ROOT = resolve(__dirname, "../..");
const scratch = mkdtempSync(join(tmpdir(), "numeraire-"));
afterAll(() => rmSync(scratch, { recursive: true }));

// As a user's shell has it, without what the npm that runs this test has set.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(?!config_(registry|cache))/.test(key)),
);
const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const sources = {
  // Of what `npm run build` last made. The git route builds for itself, from the last commit.
  "npm pack": () =>
    join(scratch, npm(ROOT, "pack", "--ignore-scripts", "--silent", "--pack-destination", scratch).trim()),
  "a git URL": () => `git+${pathToFileURL(ROOT).href}`,
};

describe.each(Object.keys(sources))("installed from %s", (source) => {
  const cwd = join(scratch, source);
  const command = join(cwd, "node_modules/.bin/numeraire");
  const run = (file, args, input = "") => spawnSync(file, args, { cwd, env, input, encoding: "utf8", timeout: 50_000 });
  const numeraire = (...args) => run(command, args);

  beforeAll(() => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    npm(cwd, "install", "--no-audit", "--no-fund", "--prefer-offline", sources[source]());
  }, 600_000);

  test("it calls a function in a worker, and exits", async () => {
    const { stdout, stderr, status } = numeraire(..."call CDO.SPREAD 3% 60bp 5 3% 6% 30% --format json".split(" "));
    const expected = await number("CDO.SPREAD", 0.03, 0.006, 5, 0.03, 0.06, 0.3);
    expect([JSON.parse(stdout), stderr, status]).toEqual([[[expected]], "", 0]);
  });

  test("it takes files, standard input, arrays and negative numbers", () => {
    writeFileSync(join(cwd, "curve.csv"), "Maturity;Zero\r\n1Y;-0,5%\r\n");
    const discounts = `${Math.exp(0.005)}\n${Math.exp(0.01)}\n`;
    expect(numeraire("call", "CURVE.DF", "@curve.csv", "{1;2}", "--format", "csv").stdout).toBe(discounts);
    expect(run(command, ["call", "curve.df", "-50bp", "@-", "--format=csv"], "1\n2\n").stdout).toBe(discounts);
  });

  test.each([
    ["call SWAPTION.BACH 3% 5Y 10Y ATM 65", 1, /^#VALUE! vol: 65 is too large/],
    ["call CDO.SPRED", 2, /Did you mean CDO.SPREAD/],
    ["call CURVE.DF @missing.csv 1", 2, /missing.csv: there is no such file/],
    ["call CURVE.DF 3% 1 --fromat csv", 2, /--fromat is not a flag/],
    ["manifest", 2, /--url/],
  ])("%s fails on standard error", (line, status, message) => {
    expect(numeraire(...line.split(" "))).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("it writes a manifest, and describes a function", () => {
    expect(numeraire("manifest", "--url", "https://example.com/n", "--out", "m.xml", "--site", "site").status).toBe(0);
    const { functions } = JSON.parse(readFileSync(join(cwd, "site/functions.json"), "utf8"));
    expect(functions[0].helpUrl).toBe("https://example.com/n/docs/reference/dates.html#datesadd");
    expect(readFileSync(join(cwd, "site/docs/reference/dates.html"), "utf8")).toContain('id="datesadd"');
    expect(numeraire("manifest", "--url", "https://example.com", "--site", "site").stderr).toMatch(/not empty/);
    expect(readFileSync(join(cwd, "m.xml"), "utf8")).toContain('"https://example.com/n/functions.js"');
    expect(numeraire("functions", "CURVE.DF").stdout).toMatch(/^CURVE.DF\(curve, maturity\*\)/);
  });

  test("its flags are those that were released", () => {
    const flags = ["call", "serve", "manifest"].flatMap((name) =>
      numeraire(name, "--help")
        .stdout.match(/(?<=^ {2})--\w+/gm)
        .map((flag) => `${name} ${flag}`),
    );
    expect(flags).toEqual(expect.arrayContaining(released("flags.txt")));
  });

  test("it serves the built files, and no others", async () => {
    const server = spawn(command, ["serve", "--port", "0"], { cwd, env });
    try {
      const [url] = /http:\S+/.exec(String(await once(server.stdout, "data")));
      const statusOf = async (path) => (await fetch(url + path)).status;
      const built = ["", "taskpane.html", "functions.js", "functions.json", "assets/icon-32.png"];
      expect(await Promise.all(built.map(statusOf))).toEqual(built.map(() => 200));
      expect(await Promise.all(["package.json", "lib/cli.js", "curve.csv"].map(statusOf))).toEqual([404, 404, 404]);
    } finally {
      server.kill();
    }
  });

  test("its exports are those that were released", () => {
    const script = `for (const name of ["numeraire", "numeraire/core"])
      for (const key of Object.keys(require(name)).sort()) console.log(name, key)`;
    expect(run("node", ["-e", script]).stdout.trim().split("\n")).toEqual(released("exports.txt"));
  });

  test("the manual's programs type-check and run", () => {
    const programs = [...readFileSync(join(ROOT, "docs/node.md"), "utf8").matchAll(/```js\n([^`]*)```/g)];
    const files = programs.map(([, program], i) => (writeFileSync(join(cwd, `p${i}.mjs`), program), `p${i}.mjs`));
    expect(files.length).toBeGreaterThan(0);
    for (const [i, file] of files.entries()) {
      const printed = [...programs[i][1].matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`).join("");
      expect(run("node", [file])).toMatchObject({ status: 0, stderr: "", stdout: printed });
    }
    const flags = "--noEmit --strict --checkJs --allowJs --module nodenext --target es2023".split(" ");
    expect(run(join(ROOT, "node_modules/.bin/tsc"), [...flags, ...files])).toMatchObject({ status: 0, stdout: "" });
  });
});

function released(file) {
  return readFileSync(join(__dirname, file), "utf8").trim().split("\n");
}
