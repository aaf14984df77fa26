import { readFileSync } from "node:fs";
import { constants, createContext, runInContext } from "node:vm";

const RUNTIME = require.resolve("@microsoft/office-js/dist/custom-functions-runtime.js");
const [CANCELABLE, ALLOW_ERRORS, DATA_TYPES] = [1, 4, 8];
const [INVOKE, CANCEL] = [1000, 1001];
const ERROR_CODES = { 1: "#N/A", 7: "#VALUE!" };

/**
 * Microsoft's own custom-functions runtime with our bundle in it, driven by a fake host. The host's side of the
 * exchange is undocumented, which is why the version of @microsoft/office-js is pinned.
 */
export function startOfficeRuntime(bundle: string) {
  const waiting = new Map();
  const bridge = {
    onMessageFromHost: undefined,
    sendMessageToHost(text: string) {
      const { id, message } = JSON.parse(text);
      for (const action of message.body.Actions)
        if (action.Name === "SetInvocationArrayResults")
          for (const [invocation, succeeded, value, code] of action.ArgumentInfo.Arguments[0])
            waiting.get(invocation)(succeeded ? { value } : { code: ERROR_CODES[code] ?? code, message: value });
      const response = { statusCode: 200, headers: {}, body: JSON.stringify({ Results: [] }) };
      setImmediate(() => bridge.onMessageFromHost(JSON.stringify({ id, type: 2, message: response })));
    },
  };
  const timers = new Set<NodeJS.Timeout>();
  const element = () => ({ setAttribute() {}, appendChild() {}, addEventListener() {} });
  // An ordinary global object. Behind the usual one, each use of `Math` is a call into Node.
  const page = Object.assign(createContext(constants.DONT_CONTEXTIFY), {
    _richApiNativeBridge: bridge,
    setTimeout(...args: Parameters<typeof setTimeout>) {
      const timer = setTimeout(...args);
      timers.add(timer);
      return timer;
    },
    ...{ clearTimeout, console, performance, history: {}, external: {}, addEventListener() {} },
    navigator: { userAgent: "" },
    location: new URL("https://localhost/taskpane.html"),
    document: {
      readyState: "complete",
      getElementsByTagName: (tag) =>
        tag === "script" ? [{ src: "https://localhost/custom-functions-runtime.js" }] : [element()],
      createElement: element,
      addEventListener() {},
    },
  });
  Object.assign(page, { window: page, self: page, parent: page, top: page });
  for (const file of [RUNTIME, bundle]) runInContext(readFileSync(file, "utf8"), page, { filename: file });

  const send = (type: number, message: unknown) =>
    bridge.onMessageFromHost(JSON.stringify({ type: 3, message: { entries: [[1, type, "", message]] } }));
  return {
    /** Each argument is a matrix, or null if omitted. */
    invoke(name: string, args: unknown[], { dataTypes = false } = {}) {
      const id = waiting.size + 1;
      const result = new Promise<{ value?: unknown[][]; code?: string; message?: string }>((done) =>
        waiting.set(id, done),
      );
      send(INVOKE, [id, name, args, null, CANCELABLE | ALLOW_ERRORS | (dataTypes ? DATA_TYPES : 0)]);
      return Object.assign(result, { cancel: () => send(CANCEL, { invocationId: id }) });
    },
    stop: () => timers.forEach(clearTimeout),
  };
}
