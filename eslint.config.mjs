import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import noCycle from "./tools/no-cycle.mjs";

/** The folders of src that each may import, besides itself. */
const LAYERS = {
  core: [],
  cells: ["core"],
  runtime: ["core", "cells"],
  worksheet: ["core", "cells", "runtime"],
  taskpane: ["cells", "runtime", "worksheet"],
  addin: ["cells", "runtime", "worksheet"],
  playground: ["cells", "runtime", "worksheet", "addin", "taskpane"],
  node: ["core", "cells", "runtime", "worksheet"],
  cli: ["core", "cells", "runtime", "worksheet", "node"],
};

/** The folders of src/core. Each may import those before it, and the files at the top. */
const CORE = [
  "math",
  "time",
  "market",
  "products",
  "quoted-market",
  "models",
  "engines",
  "book",
  "sensitivity",
  "market-risk",
  "xva",
  "esg",
];

const inCore = (folders) => folders.map((folder) => `./src/core/${folder}`);

const zones = [
  ...Object.entries(LAYERS).map(([layer, allowed]) => ({
    target: `./src/${layer}`,
    from: "./src",
    except: [layer, ...allowed].map((name) => `./${name}`),
    message: `src/${layer} may import only: ${allowed.join(", ") || "itself"}.`,
  })),
  ...CORE.map((folder, i) => ({
    target: ["./src/core/*.ts", ...inCore(CORE.slice(0, i))],
    from: `./src/core/${folder}`,
    message: `The order of src/core is: ${CORE.join(", ")}.`,
  })),
  {
    target: ["./src/cells", "./src/runtime"],
    from: inCore(CORE.slice(CORE.indexOf("market"))),
    message: "src/cells and src/runtime know no finance. Put it in src/worksheet.",
  },
];

export default defineConfig(
  { ignores: ["dist", "lib", ".generated", ".cache", "test-output"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["test/**/*.{ts,tsx}"],
    extends: [tseslint.configs.recommended],
    // Tests are not type-checked, so they need no exact types.
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
  {
    files: ["{src,tools,bench}/**/*.{ts,tsx}"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "./tsconfig.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/consistent-type-imports": ["error", { fixStyle: "inline-type-imports" }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { "import-x": importX, local: { rules: { "no-cycle": noCycle } } },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "local/no-cycle": "error",
      "import-x/no-restricted-paths": ["error", { zones, basePath: import.meta.dirname }],
    },
  },
  {
    files: ["src/{core,cells,worksheet}/**/*.ts"],
    rules: {
      "no-restricted-globals": [
        "error",
        "document",
        "window",
        "Office",
        "Excel",
        "CustomFunctions",
        "fetch",
        "process",
      ],
    },
  },
);
