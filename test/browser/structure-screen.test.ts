import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

test("a template is edited, solved for par, and written with its formula", async () => {
  await playground.tryExample("Structure");
  const screen = playground.pane.getByRole("tabpanel");
  const coupon = screen.getByRole("textbox", { name: "Coupon" });
  await screen.getByRole("combobox", { name: "Template" }).selectOption({ label: "Inverse floater" });
  await coupon.fill("MAX(6%-RAT, 0)");
  await screen.getByText(/"RAT" at position 8.*RATE/).waitFor();
  await coupon.fill("MAX(6%-RATE, 0)");
  for (const name of [/expected coupon/, /chance of a call/, /against its rates/])
    await screen.getByRole("img", { name }).waitFor();
  await playground.button("Solve for par").click();
  await eventually(async () => expect(await coupon.inputValue()).toMatch(/^MAX\(\d\.\d+%-RATE, 0\)$/));
  await screen.getByRole("progressbar").waitFor({ state: "hidden" });
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);

  await playground.select("B32");
  await playground.button("Write the term sheet").click();
  await eventually(async () => {
    const written = await playground.read("B32:C35");
    expect(written.map(([key]) => key)).toEqual(["Tenor", "Coupon", "First call", "Price"]);
    expect(written[3][1]).toBeCloseTo(1, 4);
  });
});
