import { type Cases, trades } from "../tables";

export const EXPOSURE_CASES: Cases = {
  hybridFactors(n) {
    const shares = Array.from({ length: n - 1 }, (_, i) => `S${i}`);
    const rows = [["SOFR", "ois", "5Y", 0.03], ...shares.map((name) => [name, "spot", "", 100])];
    const market = [["Valuation date", "2026-03-16"], ["Name", "Type", "Tenor", "Quote"], ...rows];
    const params = [["Name", "a", "sigma"], ["SOFR", 0.03, 0.01], ...shares.map((name) => [name, "", 0.2])];
    return ["HYBRID.SIMULATE", { market, params }];
  },
  exposureDates: () => ["XVA.EXPOSURE", { trades: trades(1, () => "30Y"), options: "step=1D" }],
  exposureFlows: () => [
    "XVA.EXPOSURE",
    { trades: trades(100, () => "50Y", "bermudan"), options: "frequency=1M; paths=100" },
  ],
  exposureSteps: () => ["XVA.EXPOSURE", { options: "step=1D; paths=1000000" }],
  exposureWork: () => ["XVA.EXPOSURE", { trades: trades(5000), options: "paths=1000000" }],
  exposureMemory: () => [
    "XVA.EXPOSURE",
    { trades: trades(200, (i) => `${12 + i}M`, "bermudan"), options: "step=1Y; paths=1000000" },
  ],
  exposureTrades: (n) => ["XVA.EXPOSURE", { trades: trades(n) }],
};
