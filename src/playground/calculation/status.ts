import { element } from "../page";
import type { Calculation } from "./calculation";

const REFRESH_MS = 250;

const formulas = (count: number): string => `${count.toLocaleString("en")} formula${count === 1 ? "" : "s"}`;

/** Keeps the line under the sheet saying what is being calculated, with a button to stop it or to take it up again. */
export function showCalculation(calculation: Calculation): void {
  const [text, cancel, resume] = ["calculating", "cancel", "resume"].map(element);
  cancel.addEventListener("click", () => calculation.cancel());
  resume.addEventListener("click", () => calculation.resume());
  setInterval(() => {
    const { waiting, interrupted, fraction } = calculation.state;
    const progress = fraction === undefined ? "" : ` ${Math.floor(100 * fraction)}%`;
    const stopped = interrupted > 0 ? `${formulas(interrupted)} stopped` : "";
    const status = waiting > 0 ? `Calculating ${formulas(waiting)}…${progress}` : stopped;
    if (text.textContent !== status) text.textContent = status;
    cancel.hidden = waiting === 0;
    resume.hidden = waiting > 0 || interrupted === 0;
  }, REFRESH_MS);
}
