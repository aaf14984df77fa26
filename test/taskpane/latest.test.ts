import { setImmediate as turn } from "node:timers/promises";
import { Latest } from "../../src/taskpane/parts/use-latest";

function stream() {
  const [started, delivered, finishers] = [[], [], []];
  const latest = new Latest((value) => delivered.push(value));
  const ask = (value) =>
    latest.ask((signal) => {
      started.push({ value, signal });
      return new Promise((resolve) => finishers.push(() => resolve(value)));
    });
  const finish = () => (finishers.shift()(), turn());
  return { latest, ask, finish, started, delivered };
}

test("work in hand is delivered while requests keep coming, and only the last of them is started", async () => {
  const { ask, finish, started, delivered } = stream();
  [1, 2, 3].forEach(ask);
  await finish();
  [4, 5].forEach(ask);
  await finish();
  expect(delivered).toEqual([1, 3]);
  await finish();
  expect(delivered).toEqual([1, 3, 5]);
  expect(started.map(({ value }) => value)).toEqual([1, 3, 5]);
});

test("stopped work is aborted, is never delivered, and holds nothing up", async () => {
  const { latest, ask, finish, started, delivered } = stream();
  [1, 2].forEach(ask);
  latest.stop();
  [3, 4].forEach(ask);
  await finish();
  expect(started.map(({ value, signal }) => [value, signal.aborted])).toEqual([
    [1, true],
    [3, false],
  ]);
  await finish();
  expect(delivered).toEqual([3]);
});
