// npm runs this before it packs, and when it installs from git. `npm ci` runs it too, and needs no build.
const { execSync } = require("node:child_process");

if (process.env.npm_command !== "ci") execSync("npm run build", { stdio: ["ignore", 2, 2] });
