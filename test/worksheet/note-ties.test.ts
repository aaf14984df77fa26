import { expectClose, spill, under } from "../support/sheet";

async function chancesOfCall(terms: Record<string, string>, model: number[]) {
  const sheet = Object.entries({ Tenor: "6Y", "First call": "1Y", ...terms });
  return under(await spill("NOTE.CASHFLOWS", 0.03, sheet, [model]), "Called");
}

test("a floored floater is called when its rate first fixes below the floor, and not while calling gains nothing", async () => {
  // SciPy's multivariate normal law of the factor at the five fixings.
  const expected = [0.139777, 0.122624, 0.08418, 0.060917, 0.046499, 0];
  expectClose(await chancesOfCall({ Coupon: "MAX(RATE, 2%)" }, [0.05, 0.01]), expected, 0, 2e-6);
});

test.each(["issuer", "holder"])("the %s never calls a floater that is worth par", async (side) => {
  const chances = await chancesOfCall({ Coupon: "RATE", "Called by": side }, [0.4, 0.0098, 0.045, 0.0097, -0.7]);
  expectClose(chances, [0, 0, 0, 0, 0, 0], 0, 1e-9);
});
