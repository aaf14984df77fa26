const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const CssPlugin = require("mini-css-extract-plugin");
const TerserPlugin = require("terser-webpack-plugin");
const { Compilation, sources } = require("webpack");
const tsx = require("tsx/cjs/api");
const { writeExcelFunctions } = tsx.require("./tools/excel-functions.ts", __filename);
const { helpPage } = tsx.require("./tools/help-page.ts", __filename);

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

/** functions.js, functions.json and worker.js. */
const functionsOnly = {
  name: "functions",
  mode: "production",
  context: __dirname,
  entry: { functions: FUNCTIONS_ENTRY },
  output: {
    path: path.resolve(__dirname, "dist"),
    // Relative, so that any host and folder will do. Left unset, the bundle would need a page to load.
    publicPath: "",
    globalObject: "globalThis",
  },
  resolve: { extensions: [".ts", ".tsx", ".js"] },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
    ],
  },
  optimization: { splitChunks: false, minimizer: [new TerserPlugin({ minify: TerserPlugin.esbuildMinify })] },
  performance: false,
  stats: "errors-warnings",
  plugins: [new CustomFunctionsMetadataPlugin({ input: FUNCTIONS_ENTRY, output: "functions.json" }), allowErrorCells],
};

/** Adds Excel's page, the playground, and the manual as web pages. */
const everything = {
  ...functionsOnly,
  name: "everything",
  entry: {
    ...functionsOnly.entry,
    // It takes its modules from functions.js, so the pane and the formulas share one engine.
    taskpane: { import: "./src/taskpane/excel/main.ts", dependOn: "functions" },
    playground: "./src/playground/main.ts",
  },
  output: {
    ...functionsOnly.output,
    clean: true,
    // Those without a name are Univer's, which has one for each language that it hyphenates.
    chunkFilename: ({ chunk }) => (chunk.name ? "[name].js" : "chunks/[contenthash].js"),
  },
  cache: {
    type: "filesystem",
    cacheDirectory: path.resolve(__dirname, ".cache/webpack"),
    buildDependencies: { config: [__filename, path.resolve(__dirname, "tsconfig.json")] },
  },
  plugins: [
    ...functionsOnly.plugins,
    new CssPlugin({ runtime: false }),
    new CopyPlugin({
      patterns: [
        "src/taskpane/excel/taskpane.html",
        "src/playground/index.html",
        { from: "assets", to: "assets" },
        { from: "docs/images", to: "docs/images" },
        { from: "tools/help-page.css", to: "docs" },
        {
          from: "{*,docs/**/*}.md",
          to: "[path][name].html",
          transform: (text, file) => helpPage(String(text), path.relative(path.dirname(file), __dirname)),
        },
      ],
    }),
  ],
};

/** The same, neither shaken nor minified, for work on the pane. */
const quick = { ...everything, name: "quick", mode: "development", devtool: false };

module.exports = (env) => (env.functions ? functionsOnly : env.quick ? quick : everything);
