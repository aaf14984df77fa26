import { expectClose, number } from "../support/sheet";

const volAt = async (corner: string) => {
  const grid = [
    [corner, "2Y", "5Y"],
    ["2Y", 0.005, 0.006],
    ["5Y", 0.008, 0.009],
  ];
  const price = await number("SWAPTION.BACH", 0.03, "2Y", "5Y", "ATM", grid);
  return number("SWAPTION.IMPLIEDVOL", 0.03, "2Y", "5Y", "ATM", price);
};

test.each([
  "Expiry \\ Tenor",
  "Option \\ Swap",
  "Option \\ Swap maturity",
  "Option tenor \\ Swap maturity",
  "Expiry tenor / Swap maturity",
  "Swap option expiry",
  "Swaption expiry \\ Tenor",
  "Swap option",
])("under the corner %s expiries run down", async (corner) => expectClose(await volAt(corner), 0.006, 1e-10));

test.each([
  "Tenor \\ Expiry",
  "Swap tenor \\ Option expiry",
  "Swap tenor / Option tenor",
  "Swap \\ Option",
  "Underlying x Expiry",
  "Maturity \\ Expiry",
  "Option vols: Tenor \\ Expiry",
])("under the corner %s expiries run across", async (corner) => expectClose(await volAt(corner), 0.008, 1e-10));
