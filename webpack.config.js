const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const { LicenseWebpackPlugin } = require("license-webpack-plugin");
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

const common = {
  mode: "production",
  context: __dirname,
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
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
    ],
  },
  optimization: {
    splitChunks: false,
    // The notices, a fifth of functions.js, go to licences.txt instead.
    minimizer: [new TerserPlugin({ minify: TerserPlugin.esbuildMinify, terserOptions: { legalComments: "none" } })],
  },
  performance: false,
  stats: "errors-warnings",
};

/** functions.js, functions.json and worker.js. Built alone, so that they carry nothing for the pane's sake. */
const functions = {
  ...common,
  name: "functions",
  entry: { functions: FUNCTIONS_ENTRY, worker: "./src/addin/worker.ts" },
  plugins: [new CustomFunctionsMetadataPlugin({ input: FUNCTIONS_ENTRY, output: "functions.json" }), allowErrorCells],
};

/** Excel's page, the playground, and the manual as web pages. */
const pages = {
  ...common,
  name: "pages",
  entry: { taskpane: "./src/taskpane/excel/main.ts", playground: "./src/playground/main.ts" },
  output: {
    ...common.output,
    clean: { keep: /^(functions\.js(on)?|worker\.js)$/ },
    // Those without a name are Univer's, which has one for each language that it hyphenates.
    chunkFilename: ({ chunk }) => (chunk.name ? "[name].js" : "chunks/[contenthash].js"),
  },
  plugins: [
    new CssPlugin({ runtime: false }),
    new LicenseWebpackPlugin({ outputFilename: "licences.txt", perChunkOutput: false, stats: { warnings: false } }),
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

/** Neither shaken nor minified, and cached, for work on the pane. */
const quick = (config) => ({
  ...config,
  mode: "development",
  devtool: false,
  cache: {
    type: "filesystem",
    cacheDirectory: path.resolve(__dirname, ".cache/webpack"),
    buildDependencies: { config: [__filename, path.resolve(__dirname, "tsconfig.json")] },
  },
});

module.exports = (env) => (env.functions ? functions : env.quick ? [functions, pages].map(quick) : [functions, pages]);
