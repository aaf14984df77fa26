import { build } from "esbuild";

/** The package's Node side. The special functions are thousands of small files, so they alone are bundled in. */
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  outdir: "lib",
  logLevel: "warning",
  plugins: [
    {
      name: "leave packages to npm",
      setup(builder) {
        builder.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) =>
          kind === "entry-point" || path.startsWith("@stdlib/") || importer.includes("node_modules")
            ? undefined
            : { external: true },
        );
      },
    },
  ],
} satisfies Parameters<typeof build>[0];

void Promise.all([
  build({ ...common, entryPoints: ["src/node/index.ts", "src/node/core.ts", "src/node/worker.ts"] }),
  build({ ...common, entryPoints: { cli: "src/cli/main.ts" }, banner: { js: "#!/usr/bin/env node" } }),
]);
