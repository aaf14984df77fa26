// npm runs this before it packs, and twice when it installs from git. `npm ci` runs it too, and needs no build.
const { execSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { types } = require("../package.json");

// The build writes the types last.
const isBuilt = process.env.npm_command === "install" && existsSync(types);
if (process.env.npm_command !== "ci" && !isBuilt) execSync("npm run build", { stdio: ["ignore", 2, 2] });
