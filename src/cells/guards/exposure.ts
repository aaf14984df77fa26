export const EXPOSURE_GUARDS = {
  hybridFactors: { most: 100, of: "factors in a hybrid model" },
  exposureDates: { most: 5_000, of: "dates in a simulation of exposure" },
  exposureFlows: { most: 5_000_000, of: "cash flows valued on the same paths" },
  exposureSteps: { most: 1_000_000_000, of: "paths × (dates + days with a fixing, an exercise or a margin call)" },
  exposureWork: { most: 200_000_000_000, of: "paths × dates × trades in a simulation of exposure" },
  exposureMemory: { most: 100_000_000, of: "numbers kept along paths: fixings, exercises, collateral and grids" },
};
