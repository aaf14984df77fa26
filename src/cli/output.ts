import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "./usage-error";

function cannotWrite(path: string, error: unknown): UsageError {
  const { code = "" } = error as NodeJS.ErrnoException;
  const reason = code === "ENOENT" ? "its folder does not exist" : code;
  return new UsageError(`--out: ${path} cannot be written (${reason}). Name a file in a folder that you may write to.`);
}

/** Takes a result's text: whole, or in parts of which only the last says that it is. */
export type Output = (text: string, isLast?: boolean) => void;

const INTERRUPTED = 130;

/** Opens the file at the first text, and closes it after the last. */
function fileOutput(open: () => number, finish?: (file: number) => void, discard?: () => void): Output {
  let file: number | undefined;
  return (text, isLast = true) => {
    try {
      writeFileSync((file ??= open()), text);
      if (isLast) (finish ?? closeSync)(file);
    } catch (error) {
      discard?.();
      throw error;
    }
  };
}

/**
 * What writes a result to standard output, or to `path`. The place is checked now, before a long calculation. A file is
 * written beside the old one and then renamed, so a failure leaves the old one whole.
 */
export function outputTo(path: string | undefined): Output {
  if (path === undefined) return (text) => void process.stdout.write(text);
  const guarded = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw error instanceof UsageError ? error : cannotWrite(path, error);
    }
  };
  const output = guarded(() => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory() || /[\\/]$|^$/.test(path))
      throw new UsageError(`--out: "${path}" is a folder. Name a file in it.`);
    if (old) accessSync(path, constants.W_OK);
    // A device or a pipe has nothing to lose, and must not be replaced.
    if (old && !old.isFile()) return fileOutput(() => openSync(path, "w"));
    const target = old ? realpathSync(path) : path;
    accessSync(dirname(target), constants.W_OK);
    const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.part`);
    const discard = (): void => rmSync(draft, { force: true });
    const interrupt = (): never => process.exit(INTERRUPTED);
    const open = (): number => {
      process.once("exit", discard).once("SIGINT", interrupt);
      return openSync(draft, "wx", old?.mode);
    };
    const finish = (file: number): void => {
      fsyncSync(file);
      closeSync(file);
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
      process.off("exit", discard).off("SIGINT", interrupt);
    };
    return fileOutput(open, finish, discard);
  });
  return (text, isLast) => guarded(() => output(text, isLast));
}
