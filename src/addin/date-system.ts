/** The serial of 1 January 2000 where dates count from 1900. */
const USUAL_SERIAL = 36_526;
const PATIENCE_MS = 10_000;

/** An Excel that has answered once is only busy when it is slow, or its user is editing a cell. */
let hasAnswered = false;
/** Settles when the request that was last sent does. */
let sent: Promise<unknown> = Promise.resolve();
let unsent: Promise<boolean> | undefined;

function askExcel(): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    const timer = hasAnswered ? undefined : setTimeout(() => reject(new Error("no answer came")), PATIENCE_MS);
    Excel.run({ delayForCellEdit: true }, async (context) => {
      const day = context.workbook.functions.date(2000, 1, 1).load("value");
      await context.sync();
      hasAnswered = true;
      return day.value !== USUAL_SERIAL;
    })
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  }).catch((error: Error) => {
    throw new Error(`Excel did not say which date system the workbook uses (${error.message}). Recalculate.`);
  });
}

/**
 * Whether the workbook counts dates from 1904. The setting can be changed at any time, and no event says so. So an
 * answer is never kept: it comes from a request that is sent after the question, which all who are waiting share.
 */
export function usesDates1904(): Promise<boolean> {
  if (typeof Excel === "undefined" || !("run" in Excel)) return Promise.resolve(false);
  return (unsent ??= sent.then(() => {
    unsent = undefined;
    const answer = askExcel();
    sent = answer.catch(() => undefined);
    return answer;
  }));
}
