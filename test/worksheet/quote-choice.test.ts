import { refusal, spill, under } from "../support/sheet";

const CDS = [
  ["Maturity", "Spread"],
  ["1Y", 0.0052],
  ["2Y", 0.0066],
  ["3Y", 0.0077],
  ["60M", 0.0093],
  ["7Y", 0.0104],
  ["10Y", 0.0114],
];
const SMILE = [
  ["Strike", "Vol"],
  [0.015, 0.352],
  [0.02, 0.301],
  ["ATM", 0.24],
  ["ATM+100bp", 0.215],
  [0.05, 0.213],
];
const SWAPTIONS = [
  ["Expiry", "Tenor", "Vol"],
  ["1Y", "3Y", 0.0068],
  ["2Y", "2Y", 0.0071],
  ["3Y", "18M", 0.0072],
  ["5Y", "5Y", 0.007],
];
const CUBE = [
  ["Expiry", "Tenor", "Offset (bp)", "Vol (bp)"],
  ["1Y", "10Y", -100, 74],
  ["1Y", "10Y", 0, 70],
  ["1Y", "10Y", 50, 76],
  ["1Y", "10Y", 100, 81],
];
const CAPS = [
  ["Maturity", "Strike", "Vol"],
  ["2Y", 0.02, 0.006],
  ["3Y", 0.02, 0.0066],
  ["5Y", 0.025, 0.007],
];
const RATES = [
  ["Type", "Tenor", "Rate"],
  ["depo", "ON", 0.02],
  ["fra", "3x9", 0.022],
  ["swap", "2Y", 0.023],
  ["IRS", "10Y", 0.028],
];
const ZEROS = [
  ["Maturity", "Zero"],
  [0.5, 0.0205],
  ["1Y", 0.0212],
  ["2Y", 0.0226],
  ["5Y", 0.0259],
  ["10Y", 0.0288],
  ["30Y", 0.0306],
];
const TRANCHES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "500bp", 0.245],
  [0.03, 0.06, "125bp", 0],
];
const HW2F_HELD = "fix=a,b,rho; a=0.5; b=0.05; rho=-0.7";

describe.each([
  ["LMN.CALIBRATE", [0.03], CDS, "fix=sigma; sigma=0.1", "1Y 2Y 3Y 5Y 7Y 10Y"],
  ["SABR.CALIBRATE", [0.03, 5], SMILE, "", "1.5% 2% ATM ATM+100bp 5%"],
  ["SABR.CUBE", [0.03], CUBE, "", "1Yx10Y@ATM-100bp 1Yx10Y 1Yx10Y@ATM+50bp 1Yx10Y@ATM+100bp"],
  ["HW1F.CALIBRATE", [0.03], SWAPTIONS, "", "1Yx3Y 2Yx2Y 3Yx1Y6M 5Yx5Y"],
  ["HW1F.CALIBRATE", [0.03], SWAPTIONS, "method=bootstrap", "1Yx3Y 2Yx2Y 3Yx1Y6M 5Yx5Y"],
  [
    "SHORTRATE.CALIBRATE",
    [0.03],
    SWAPTIONS,
    "model=CIR++; fix=k,theta,x0; k=0.1; theta=3%; x0=2%",
    "1Yx3Y 2Yx2Y 3Yx1Y6M 5Yx5Y",
  ],
  ["LMM.CALIBRATE", [0.03], SWAPTIONS, "horizon=10Y; factors=1", "1Yx3Y 2Yx2Y 3Yx1Y6M 5Yx5Y"],
  ["HW2F.CALIBRATE", [0.03], CAPS, HW2F_HELD, "cap/2Y@2% cap/3Y@2% cap/5Y@2.5%"],
])("%s weights by name", (name, before, table, options, words) => {
  const names = words.split(" ");
  const chosen = `${options}; weights=${names[1].toLowerCase()}:4; exclude=${names[0]}`;

  test("as a Weight column does", async () => {
    const weighted = table.map((row, i) => [...row, ["Weight", 0, 4][i] ?? 1]);
    const result = await spill(name, ...before, table, chosen);
    expect(result).toEqual(await spill(name, ...before, weighted, options));
    expect(result).not.toEqual(await spill(name, ...before, table, options));
  });

  test("and lists the names", async () => {
    const [, ...rows] = await spill(name, ...before, table, `${chosen}; output=quotes`);
    expect(Object.fromEntries(rows)).toEqual(Object.fromEntries(names.map((quote, i) => [quote, [0, 4][i] ?? 1])));
  });
});

test.each([
  ["CURVE.BOOTSTRAP", [], RATES, "deposit/ON fra/3x9 swap/2Y swap/10Y", 2],
  ["CURVE.FIT", [], ZEROS, "6M 1Y 2Y 5Y 10Y 30Y", 3],
  ["CDS.BOOTSTRAP", [0.03], CDS, "1Y 2Y 3Y 5Y 7Y 10Y", 3],
  ["CDO.BASECORR", [0.04, "37bp", 5], TRANCHES, "0%-3% 3%-6%", 1],
])("%s leaves out a quote as if its row were not there", async (name, before, table, words, index) => {
  const names = words.split(" ");
  const options = name === "CURVE.FIT" ? "model=ns" : "";
  expect(under(await spill(name, ...before, table, "output=quotes"), "Quote")).toEqual(names);
  expect(await spill(name, ...before, table, `${options}; exclude=${names[index]}`)).toEqual(
    await spill(name, ...before, table.toSpliced(index + 1, 1), options),
  );
});

test("a history loses the whole tenor", async () => {
  const history = [
    ["Date", ...ZEROS.slice(2).map(([tenor]) => tenor), "40Y"],
    ...[46000, 46001].map((day, i) => [day, ...ZEROS.slice(2).map(([, rate]) => Number(rate) + i / 1e4), 0.03]),
  ];
  expect(await spill("CURVE.FIT", history, "model=ns; exclude=2Y")).toEqual(
    await spill(
      "CURVE.FIT",
      history.map((row) => row.toSpliced(2, 1)),
      "model=ns",
    ),
  );
});

test("a row that cannot be read can be left out, and the others keep their numbers", async () => {
  const table = [...RATES, ["swap", "20Y", "n/a"], ["swap", "30Y", "late"]];
  expect(await refusal("CURVE.BOOTSTRAP", table, "exclude=swap/20Y")).toContain("quotes, row 7, Rate");
  expect(await spill("CURVE.BOOTSTRAP", table, "exclude=swap/20Y,swap/30Y")).toEqual(
    await spill("CURVE.BOOTSTRAP", RATES),
  );
});

test.each([
  ["exclude=5Yx6Y", 'options, exclude: no quote is named "5Yx6Y". Did you mean 5Yx5Y?'],
  ["weights=5Yx5Y", "options, weights: cannot read"],
  ["weights=5Yx5Y:-1", "is out of range"],
  ["weights=5Yx5Y:1,5yx5y:2", "has two weights"],
  ["exclude=1Yx3Y,2Yx2Y,3Yx1Y6M; weights=5Yx5Y:0", "leaves no quote to fit"],
  ["method=bootstrap; expiry=1Y; tenor=3Y; exclude=2Yx2Y", "no quote can be weighted or left out"],
])("%s is refused", async (options, message) =>
  expect(await refusal("HW1F.CALIBRATE", 0.03, SWAPTIONS, options)).toContain(message),
);
