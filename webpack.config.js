// Builds functions.js, functions.json and worker.js. The pages are built by tools/build-pages.ts.
const path = require("node:path");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const TerserPlugin = require("terser-webpack-plugin");
const { Compilation, sources } = require("webpack");
const tsx = require("tsx/cjs/api");
const { writeExcelFunctions } = tsx.require("./tools/excel-functions.ts", __filename);

const FUNCTIONS_ENTRY = path.resolve(__dirname, ".generated/functions.ts");
writeExcelFunctions(FUNCTIONS_ENTRY);

/** Without this flag, which the metadata plugin never sets, Excel keeps error cells from our functions. */
function allowErrorCells(compiler) {
  compiler.hooks.thisCompilation.tap("allowErrorCells", (compilation) => {
    compilation.hooks.processAssets.tap(
      { name: "allowErrorCells", stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONS },
      (assets) => {
        if (!assets["functions.json"]) return;
        const metadata = { allowErrorForDataTypeAny: true, ...JSON.parse(assets["functions.json"].source()) };
        compilation.updateAsset("functions.json", new sources.RawSource(JSON.stringify(metadata)));
      },
    );
  });
}

module.exports = {
  mode: "production",
  context: __dirname,
  entry: { functions: FUNCTIONS_ENTRY, worker: "./src/addin/worker.ts" },
  output: {
    path: path.resolve(__dirname, "dist"),
    // Relative, so that any host and folder will do. Left unset, the bundle would need a page to load.
    publicPath: "",
    globalObject: "globalThis",
  },
  resolve: {
    extensions: [".ts", ".tsx", ".js"],
    // Its built file cannot be shaken.
    alias: { "ml-matrix$": path.join(path.dirname(require.resolve("ml-matrix")), "src/index.js") },
  },
  module: { rules: [{ test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } }] },
  plugins: [new CustomFunctionsMetadataPlugin({ input: FUNCTIONS_ENTRY, output: "functions.json" }), allowErrorCells],
  optimization: {
    splitChunks: false,
    // The notices, a fifth of functions.js, go to licences.txt instead.
    minimizer: [new TerserPlugin({ minify: TerserPlugin.esbuildMinify, terserOptions: { legalComments: "none" } })],
  },
  cache: {
    type: "filesystem",
    cacheDirectory: path.resolve(__dirname, ".cache/webpack"),
    buildDependencies: { config: [__filename, path.resolve(__dirname, "tsconfig.json")] },
  },
  performance: false,
  stats: "errors-warnings",
};
