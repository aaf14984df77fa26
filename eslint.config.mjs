import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of src that each may import, besides itself. */
const LAYERS = {
  core: [],
  cells: ["core"],
  runtime: ["core", "cells"],
  functions: ["core", "cells", "runtime"],
  examples: ["cells"],
  taskpane: ["cells", "runtime", "functions", "examples"],
  addin: ["cells", "runtime", "functions"],
  playground: ["cells", "runtime", "functions", "addin", "examples", "taskpane"],
  node: ["core", "cells", "runtime", "functions"],
  cli: ["core", "cells", "runtime", "functions", "node"],
};

const zones = Object.entries(LAYERS).map(([layer, allowed]) => ({
  target: `./src/${layer}`,
  from: "./src",
  except: [layer, ...allowed].map((name) => `./${name}`),
  message: `src/${layer} may import only: ${allowed.join(", ") || "itself"}.`,
}));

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
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/consistent-type-imports": ["error", { fixStyle: "inline-type-imports" }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones, basePath: import.meta.dirname }],
    },
  },
  {
    files: ["src/{core,cells,functions,examples}/**/*.ts"],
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
