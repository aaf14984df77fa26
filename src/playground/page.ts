/** The parts of the page around the grid. */

const NOTICE_MS = 15_000;

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

function made(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export interface DialogQuestion<Choice extends string> {
  readonly title: string;
  /** A string is a paragraph, and an array a list. */
  readonly body: readonly (string | readonly string[])[];
  readonly choices: readonly Choice[];
}

/** Undefined if the user dismisses the dialog. */
export function askUser<Choice extends string>({
  title,
  body,
  choices,
}: DialogQuestion<Choice>): Promise<Choice | undefined> {
  showNotice([]);
  const dialog = document.createElement("dialog");
  dialog.ariaLabel = title;
  dialog.append(made("h2", title));
  for (const part of body) {
    if (typeof part === "string") dialog.append(made("p", part));
    else dialog.appendChild(made("ul", "")).append(...part.map((item) => made("li", item)));
  }
  const buttons = dialog.appendChild(made("div", ""));
  for (const choice of choices)
    buttons.appendChild(made("button", choice)).addEventListener("click", () => dialog.close(choice));
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(choices.find((choice) => choice === dialog.returnValue));
    });
  });
}

let noticeTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows sentences under the sheet for a while, in place of any before. */
export function showNotice(sentences: readonly string[]): void {
  const notice = element("notice");
  notice.textContent = sentences.join(" ");
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}

type Preference = "sheet" | "region" | "pane";

/** A choice that this browser keeps. It is no part of the workbook, and a browser may refuse to keep it. */
export function preference(name: Preference): string | undefined {
  try {
    return localStorage.getItem(`numeraire.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function keepPreference(name: Preference, value: string): void {
  try {
    localStorage.setItem(`numeraire.${name}`, value);
  } catch {
    // The choice still holds until the page is closed.
  }
}
