import { BadInput } from "../../src/core/errors";

function spin(ms: number) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

export const started: unknown[] = [];

/** Works for a millisecond a step, then returns its arguments. Some words for `steps` misbehave. */
function* work([[[steps]], [[tag]]]) {
  started.push(tag);
  if (steps === "refuse") throw new BadInput("will not do.", "steps");
  if (steps === "throw") throw new TypeError("a fault");
  if (steps === "die") process.exit(1);
  if (steps === "hang") spin(Infinity);
  for (let i = 0; i < steps; i++) {
    spin(1);
    yield { fraction: i / steps };
  }
  return [[steps, tag ?? ""]];
}

export const runnables = [
  { name: "LIGHT", argumentNames: ["steps", "tag"], run: work },
  { name: "HEAVY", argumentNames: ["steps", "tag"], run: work, heavy: true },
];
