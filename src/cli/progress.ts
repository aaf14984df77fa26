import type { Progress } from "../runtime/job";

/** A call that ends sooner shows nothing. */
const QUIET_MS = 1000;
/** Between redraws on a terminal, and between lines in a log. */
const GAP_MS = { terminal: 200, log: 5000 };

export function progressLine(
  name: string,
  stream: Pick<NodeJS.WriteStream, "isTTY" | "write">,
): { readonly show: (progress: Progress) => void; end(): void } {
  let due = Date.now() + QUIET_MS;
  let isShown = false;
  return {
    show({ fraction }) {
      if (Date.now() < due) return;
      due = Date.now() + (stream.isTTY ? GAP_MS.terminal : GAP_MS.log);
      isShown = true;
      const text = `${name} ${Math.floor(100 * fraction)}%`;
      stream.write(stream.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    end: () => void (isShown && stream.isTTY && stream.write("\r\x1b[K")),
  };
}
