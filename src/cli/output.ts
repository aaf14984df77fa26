import { accessSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync, chmodSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "./usage-error";

function cannotWrite(path: string, error: unknown): UsageError {
  const { code = "" } = error as NodeJS.ErrnoException;
  const reason = code === "ENOENT" ? "its folder does not exist" : code;
  return new UsageError(`--out: ${path} cannot be written (${reason}). Name a file in a folder that you may write to.`);
}

/**
 * What writes a result to standard output, or to `path`. The place is checked now, before a long calculation. A file is
 * written beside the old one and then renamed, so a failure leaves the old one whole.
 */
export function outputTo(path: string | undefined): (text: string) => void {
  if (path === undefined) return (text) => void process.stdout.write(text);
  const guarded = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw error instanceof UsageError ? error : cannotWrite(path, error);
    }
  };
  return guarded(() => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory() || /[\\/]$|^$/.test(path))
      throw new UsageError(`--out: "${path}" is a folder. Name a file in it.`);
    if (old) accessSync(path, constants.W_OK);
    // A device or a pipe has nothing to lose, and must not be replaced.
    if (old && !old.isFile()) return (text) => guarded(() => writeFileSync(path, text));
    const target = old ? realpathSync(path) : path;
    accessSync(dirname(target), constants.W_OK);
    const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.part`);
    return (text) =>
      guarded(() => {
        try {
          writeFileSync(draft, text, { flag: "wx", flush: true, mode: old?.mode });
          if (old) chmodSync(draft, old.mode);
          renameSync(draft, target);
        } finally {
          rmSync(draft, { force: true });
        }
      });
  });
}
