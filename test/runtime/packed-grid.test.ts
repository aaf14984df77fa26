import { GridReceiver, GridSender, packed, unpacked } from "../../src/runtime/packed-grid";

test("a large table comes out of its packing whole, with one copy of each value that repeats", () => {
  const grid = Array.from({ length: 30_000 }, (_, i) => [`T${i}`, i % 2 ? "1" : 1, i % 3 ? null : true, (i % 7) / 3]);
  const parcel = packed(grid) as any;
  expect(parcel.values).toHaveLength(30_000 + 2 + 2 + 7);
  expect(JSON.stringify(unpacked(parcel))).toBe(JSON.stringify(grid));
});

test("a small table travels as it is", () => {
  const grid = [[1, "a"]];
  expect(unpacked(packed(grid))).toBe(grid);
});

test("a worker is not sent again what its last call had", () => {
  const [sender, receiver] = [new GridSender(), new GridReceiver()];
  const [cube, curve, other] = [[["cube"]], [["curve"]], [["other"]]];
  const sent = [[curve, cube], [cube, other], [curve]].map((grids) => {
    const message = sender.send(grids);
    expect(receiver.receive(message)).toEqual(grids);
    return message;
  });
  expect(sent).toEqual([[curve, cube], [1, other], [curve]]);
});
