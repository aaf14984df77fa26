const path = require("node:path");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const TerserPlugin = require("terser-webpack-plugin");
const { Compilation, sources } = require("webpack");
const { writeExcelFunctions } = require("tsx/cjs/api").require("./tools/excel-functions.ts", __filename);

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
  entry: { functions: FUNCTIONS_ENTRY },
  // Relative, so that any host and folder will do. Left unset, the bundle would need a page to load.
  output: { path: path.resolve(__dirname, "dist"), publicPath: "" },
  resolve: { extensions: [".ts", ".tsx", ".js"] },
  module: { rules: [{ test: /\.tsx?$/, loader: "ts-loader", options: { transpileOnly: true } }] },
  optimization: { minimizer: [new TerserPlugin({ minify: TerserPlugin.esbuildMinify })] },
  performance: false,
  stats: "errors-warnings",
  plugins: [new CustomFunctionsMetadataPlugin({ input: FUNCTIONS_ENTRY, output: "functions.json" }), allowErrorCells],
};
