import { spill } from "../support/sheet";
import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { holds } from "./holds";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const screen = () => playground.pane.getByRole("tabpanel");
const text = (words) => screen().getByText(words);
const choose = (name, label) => screen().getByRole("combobox", { name, exact: true }).selectOption({ label });
const cells = (table, name) =>
  screen()
    .getByRole("group", { name: table })
    .getByRole("row")
    .filter({ has: playground.page.getByRole("rowheader", { name, exact: true }) })
    .getByRole("cell")
    .allTextContents();

async function run() {
  await playground.button("Run").press("Enter");
  await playground.button("Write to sheet").waitFor();
  await text("Run again").waitFor({ state: "hidden" });
  await screen().getByRole("progressbar").waitFor({ state: "hidden" });
}

test("two clicks give the desk's quotes, curve and ladder, and its risk as a live formula", async () => {
  await playground.tryExample("Market");
  await run();
  const [market, trades] = await Promise.all(["B5:F26", "B30:I35"].map((area) => playground.read(area)));
  const risk = await spill("PORTFOLIO.RISK", market, trades);
  const tenYears = risk.find((row) => row[3] === "10Y")!;
  expect((await cells("Ladder of SOFR rates", "ois 10Y"))[1]).toBe(Math.round(tenYears[5]).toLocaleString("en-US"));
  await choose("Rows", "SOFR rates");
  expect((await cells("SOFR rates, as read and repriced", "future M26 3M")).slice(0, 2)).toEqual([
    "2026-06-172026-09-16",
    "96.52596.525",
  ]);
  await screen().getByRole("img", { name: "Forward rates of SOFR" }).waitFor();
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);

  await choose("Write as", "Live formula");
  await playground.writeAt("P5");
  await holds(playground, "P5", risk, 2);
});

test("a row links to its cells, and a bad trade leaves the market in view", async () => {
  await playground.button("ois 10Y").click();
  await eventually(async () =>
    expect(await playground.page.evaluate("workbook.selection()")).toMatchObject({ row: 19, column: 1, columns: 5 }),
  );
  await playground.type("G31", "<img src=x>");
  await text("Run again").waitFor();
  await playground.button("Run").click();
  await text(/^trades, row 2.*<img src=x>/).waitFor();
  await screen().getByRole("img", { name: "Forward rates of SOFR" }).waitFor();
  expect(await screen().getByRole("heading", { name: "Risk ladder" }).count()).toBe(0);
  expect(await screen().locator("img").count()).toBe(0);
});

test("a joined market draws every index", async () => {
  await playground.button("Try three curves").click();
  await text("Run again").waitFor();
  await run();
  await screen().getByRole("img", { name: "Forward rates of ESTR, EURIBOR3M, EURIBOR6M, SOFR" }).waitFor();
  expect((await cells("Total risk", "EURUSD spot"))[0]).toBe("1%");
  expect(await overflow(playground.page)).toBe(0);
});
