import { gfmHeadingId } from "marked-gfm-heading-id";
import { escapeHtml, markdownRenderer } from "../src/taskpane/functions/markdown";

/** Headings get GitHub's ids, so that a link works in the repository and on the site alike. */
const renderer = markdownRenderer().use(gfmHeadingId());

/** A page of the manual as HTML. `toRoot` is the path from its folder to the root of the site, such as `../..`. */
export function helpPage(markdown: string, toRoot: string): string {
  const root = toRoot.replaceAll("\\", "/") || ".";
  const title = /^# (.+)$/m.exec(markdown)?.[1] ?? "Manual";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Numeraire</title>
<link rel="icon" href="${root}/assets/icon-32.png">
<link rel="stylesheet" href="${root}/docs/help-page.css">
</head>
<body>
<nav><b>Numeraire</b> <a href="${root}/docs/reference/README.html">All functions</a> <a href="${root}/index.html">Playground</a></nav>
<main>
${renderer.parse(markdown, { async: false })}
</main>
</body>
</html>
`;
}
