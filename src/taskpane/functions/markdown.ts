import { Marked } from "marked";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character]);

/** Renders the project's own Markdown. Links to its pages lead to their HTML, under `base`; raw HTML stays text. */
export function markdownRenderer(base = ""): Marked {
  return new Marked({
    renderer: { html: ({ text }) => (text.startsWith("<!--") ? "" : escapeHtml(text)) },
    walkTokens(token) {
      if (token.type === "link" && !/^(https?:|#)/.test(token.href as string))
        token.href = base + (token.href as string).replace(/\.md(?=#|$)/, ".html");
    },
  });
}
