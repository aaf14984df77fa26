import { Engine } from "../../src/runtime/engine";
import { tableOf } from "../../src/taskpane/inputs/call";
import { functionNamed } from "../../src/taskpane/functions/help";
import { catalogue } from "../../src/worksheet/catalogue";
import { bookOf, marketOf } from "../support/desk";
import { CORRELATED_ROWS } from "../support/hybrid";

test("a screen gets a result's warning apart from its table", async () => {
  const curve = marketOf([...CORRELATED_ROWS, { Name: "SX5E", Type: "option", Start: "5Y", Quote: 0.05 }]);
  const trades = bookOf({ Type: "call", Underlying: "SX5E", Expiry: "2Y", Strike: 5000 });
  const readings = { curve: { cells: curve }, trades: { cells: trades } };
  const call: any = { description: functionNamed("XVA.EXPOSURE"), readings, options: "step=1Y; paths=2" };
  const [engine, heard] = [new Engine(catalogue), [] as string[]];
  const table = await tableOf(engine, call, { onStatus: (status) => heard.push(status) });
  expect([table[0].at(-1), heard]).toEqual(["Std error", [expect.stringMatching(/cannot reach SX5E.5Y/)]]);
  expect((await tableOf(engine, call))[0].at(-1)).toBe(heard[0]);
});
