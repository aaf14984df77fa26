import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outputTo } from "../../src/cli/output";

let folder;
beforeEach(() => (folder = fs.mkdtempSync(join(tmpdir(), "numeraire-"))));
afterEach(() => {
  jest.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

test("a place that cannot be written is refused before any work", () => {
  expect(() => outputTo(join(folder, "missing", "out.csv"))).toThrow(/its folder does not exist/);
  expect(() => outputTo(folder)).toThrow(/is a folder/);
});

test("a file is replaced through its link, and keeps its permissions", () => {
  const [file, link] = [join(folder, "out.csv"), join(folder, "link.csv")];
  fs.writeFileSync(file, "old", { mode: 0o600 });
  fs.symlinkSync(file, link);
  outputTo(link)("new");
  expect([fs.readFileSync(file, "utf8"), fs.statSync(file).mode & 0o777, fs.lstatSync(link).isSymbolicLink()]).toEqual([
    "new",
    0o600,
    true,
  ]);
});

test("a write that fails half way says so, and leaves the old file whole", () => {
  const file = join(folder, "out.csv");
  fs.writeFileSync(file, "old");
  const write = outputTo(file);
  const { writeFileSync } = fs;
  jest.spyOn(fs, "writeFileSync").mockImplementation((path) => {
    writeFileSync(path, "ha");
    throw Object.assign(new Error("full"), { code: "ENOSPC" });
  });
  expect(() => write("half and more")).toThrow(/cannot be written \(ENOSPC\)/);
  expect([fs.readdirSync(folder), fs.readFileSync(file, "utf8")]).toEqual([["out.csv"], "old"]);
});
