// Lets `npm start` and `npm test` work on a fresh clone.
const { execSync } = require("node:child_process");
const { existsSync } = require("node:fs");

if (!existsSync("node_modules/.package-lock.json")) execSync("npm ci --include=dev --no-audit", { stdio: "inherit" });
