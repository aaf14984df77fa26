import { utils, write } from "@e965/xlsx";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { callCommand } from "../../src/cli/call";
import { GUIDES, pageText } from "./pages";

const CURVE = [
  ["Maturity", "Zero"],
  ["1Y", 0.02],
  ["20Y", 0.03],
];
/** The files that the manual's commands read. */
const FILES = {
  "curve.csv": CURVE.join("\n"),
  "trades.csv": "Type,Side,Notional,Tenor,Strike,Counterparty\nswap,payer,1000000,2Y,0.02,Bank",
  "model.csv": "a,0.03\nsigma,0.008",
  "credit.csv": "Counterparty,Spread\nBank,0.006",
  "market.csv": "Valuation date,2026-03-16\nName,Type,Start,Tenor,Quote\nSOFR,ois,,5Y,0.04\nSOFR,swaption,1Y,5Y,0.008",
  "market.xlsx": write(utils.book_new(utils.aoa_to_sheet(CURVE), "EUR"), { type: "buffer", bookType: "xlsx" }),
};

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "manual-"));
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
});
afterAll(() => rmSync(folder, { recursive: true }));

const COMMANDS = GUIDES.flatMap((path) => pageText(path).match(/^numeraire call .*/gm) ?? []);

test.each(COMMANDS)("%s calculates", async (command) => {
  const [call] = command.split(" --");
  const words = call.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^["']|["']$/g, ""));
  const [, , name, ...args] = words.map((word) => word.replace(/^@/, `@${folder}/`));
  const { spill, error, cellErrors } = await callCommand(name, args, { workers: 0, quiet: true }, () => undefined);
  expect({ error, cellErrors }).toEqual({});
  expect(spill.length).toBeGreaterThan(0);
});
