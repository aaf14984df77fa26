/** The serial of 1 January 2000 where dates count from 1900. */
const USUAL_SERIAL = 36_526;
/** The setting can be changed at any time, and no event says so. */
const FRESH_MS = 2000;
const PATIENCE_MS = 10_000;

let known: boolean | undefined;
let asking: Promise<boolean> | undefined;

function askExcel(): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("no answer came")), PATIENCE_MS);
    Excel.run(async (context) => {
      const day = context.workbook.functions.date(2000, 1, 1).load("value");
      await context.sync();
      return day.value !== USUAL_SERIAL;
    })
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** Whether the workbook counts dates from 1904. Excel does not answer while a cell is edited: its last word then stands. */
export function usesDates1904(): Promise<boolean> {
  if (typeof Excel === "undefined" || !("run" in Excel)) return Promise.resolve(false);
  asking ??= askExcel()
    .then(
      (answer) => (known = answer),
      (error: Error) => {
        if (known !== undefined) return known;
        throw new Error(`Excel did not say which date system the workbook uses (${error.message}). Recalculate.`);
      },
    )
    .finally(() => setTimeout(() => (asking = undefined), known === undefined ? 0 : FRESH_MS));
  return asking;
}
