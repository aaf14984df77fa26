import axe from "axe-core";
import type { Page } from "playwright-core";

/** What axe finds against WCAG 2.1 AA under `selector`, as lines to read. */
export async function violations(page: Page, selector = "#pane") {
  await page.evaluate(`window.axe ?? (() => { ${axe.source} })()`);
  // Colours are mixed while they change.
  await page.evaluate(
    "Promise.allSettled(document.getAnimations().filter((a) => a instanceof CSSTransition).map((a) => a.finished)).then(() => {})",
  );
  // Fluent UI's focus sentinels are hidden and focusable on purpose: they pass the focus on at once.
  const context = { include: [selector], exclude: ["[data-tabster-dummy]"] };
  const options = { runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], resultTypes: ["violations"] };
  const results = await page.evaluate<axe.AxeResults>(
    `axe.run(${JSON.stringify(context)}, ${JSON.stringify(options)})`,
  );
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}

/** How many pixels the screen in view is too wide by. */
export function overflow(page: Page) {
  return page.getByRole("tabpanel").evaluate((panel) => panel.scrollWidth - panel.clientWidth);
}
