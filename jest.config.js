const common = {
  transform: {
    // Left inline, the maps would be compiled again with each module, for each file of tests.
    "\\.tsx?$": [
      "@swc/jest",
      { sourceMaps: true, jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } },
    ],
  },
  // Globals are slow to reach inside jest's sandbox, and numerical loops reach these all the time.
  sandboxInjectedGlobals: ["Math", "Float64Array", "Number"],
};

module.exports = {
  maxWorkers: "100%",
  workerIdleMemoryLimit: "1GB",
  testTimeout: 120_000,
  projects: [
    {
      ...common,
      displayName: "unit",
      testMatch: ["<rootDir>/test/**/*.test.{ts,tsx}"],
      testPathIgnorePatterns: ["<rootDir>/test/(browser|package)/"],
      moduleNameMapper: { "^@fluentui/react-components$": "<rootDir>/test/support/no-widgets.js" },
    },
    { ...common, displayName: "browser", testMatch: ["<rootDir>/test/browser/**/*.test.ts"] },
    { ...common, displayName: "package", testMatch: ["<rootDir>/test/package/**/*.test.ts"] },
  ],
};
