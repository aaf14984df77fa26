import { groupsOf } from "../lists";
import { maturityOf } from "../market/credit/cds";
import { MARKET_DATA, monomialValue, discountCurveOn, curveFinder } from "../market/market-data";
import { knownFlow } from "../market/underlyings/cash-flows";
import { compile, type Caplets, type OptionForm } from "../products/compile";
import type { Coupon } from "../products/coupon";
import { expand } from "../products/expression";
import { type Leg, periodNotional, repayment, rateOf } from "../products/product";
import type { TradePart, Trade } from "../products/trade";
import type { Task } from "../task";
import type { Day } from "../time/day";
import type { Point } from "../time/timeline";
import { type HeldTrade, type Valuing, Holdings } from "./holdings";

/** One line of a trade's cash flows, per unit of its notional. */
export interface Payment {
  readonly leg: "fixed" | "floating" | "indexed" | "principal" | "option" | "protection";
  /** Unset for a principal, an option or protection. */
  readonly coupon?: Coupon;
  /** Model years. For an option it is the (last) expiry, and for protection the end. */
  readonly time: number;
  /** Negative if the holder pays. */
  readonly notional?: number;
  /** All of the trade that this line is worth. */
  readonly part: TradePart;
}

function legPayments(leg: Leg, empty: TradePart): Payment[] {
  const { coupons, lentAt } = leg;
  const { flows, options } = compile({ legs: [{ ...leg, isRedeemed: false, lentAt: undefined }] });
  const flowsAt = groupsOf(flows, ({ payment }) => payment);
  const caplets = (options as Caplets[]).flatMap((all) =>
    all.periods.map((period, i) => ({ ...all, periods: [period], first: all.first + i })),
  );
  const capletsAt = groupsOf(caplets, ({ periods }) => periods[0].payment);
  const principal = (time: number, amount: number): Payment[] =>
    amount === 0 ? [] : [{ leg: "principal", time, part: { ...empty, flows: [knownFlow(time, amount)] } }];
  const paid = coupons.flatMap((coupon, i): Payment[] => {
    // A FRA pays as its period starts.
    const time = leg.isPrepaid ? flows[0].payment : coupon.time;
    const part = { ...empty, flows: flowsAt.get(time) ?? [], options: capletsAt.get(time) ?? [] };
    const interest: Payment = {
      leg: coupon.observed ? "floating" : "fixed",
      coupon,
      time,
      notional: periodNotional(leg, coupon),
      part,
    };
    return [...(coupon.accrual === 0 && leg.isRedeemed ? [] : [interest]), ...principal(time, repayment(leg, i))];
  });
  return [...(lentAt ? principal(lentAt.time, -periodNotional(leg, coupons[0])) : []), ...paid];
}

function lastTime(form: OptionForm): number {
  if (form.kind === "protection") return maturityOf(form.schedule);
  if (form.kind === "assetOption") return form.payment;
  if (form.kind === "bondOption") return form.expiry;
  if (form.kind === "note") return form.note.periods.at(-1)!.coupon.payment;
  return form.kind === "caplets" ? form.periods.at(-1)!.payment : form.swap.exercises.at(-1)!.time;
}

/** The lines of a trade, which together are the whole of it. A coupon's line has its cap and its floor. */
export function paymentsOf({ parts }: Pick<Trade, "parts">): Payment[] {
  return parts.flatMap((whole): Payment[] => {
    const empty = { ...whole, flows: [], indexed: [], options: [] };
    const { legs = [], rights, protections } = whole.product;
    const indexed = [...groupsOf(whole.indexed, ({ coupon, payment }) => coupon ?? payment).values()].map(
      (flows): Payment => {
        const [{ coupon, payment: time }] = flows;
        return { leg: "indexed", coupon, time, notional: coupon && 1, part: { ...empty, indexed: flows } };
      },
    );
    const others = compile({ rights, protections }).options.map((form): Payment => ({
      leg: form.kind === "protection" ? "protection" : "option",
      time: lastTime(form),
      part: { ...empty, options: [form] },
    }));
    return [...legs.flatMap((leg) => legPayments(leg, empty)), ...indexed, ...others];
  });
}

export interface ValuedPayment extends Payment {
  /** In its own currency. For an option or protection it is the value, carried forward to `time`. */
  readonly amount: number;
  readonly discount: number;
  /** The price of its currency in that of totals. */
  readonly rate: number;
  /** In the currency of totals. */
  readonly value: number;
}

/** The lines of a trade in cash. */
export function* valuedPayments(valuing: Valuing, trade: HeldTrade): Task<ValuedPayment[]> {
  const { market, currency } = valuing;
  const payments = paymentsOf(trade);
  const holdings = new Holdings(valuing);
  payments.forEach(({ part }, slot) => holdings.add(slot, { ...trade, parts: [part] }, (action) => action()));
  const values = yield* holdings.values(market);
  const data = market.part?.(MARKET_DATA);
  return payments.map((payment, i) => {
    const { on } = payment.part;
    const rate = on.currency === currency ? 1 : monomialValue(data!, data!.names.exchange(on.currency!, currency!));
    const discount = discountCurveOn(curveFinder(market), on).discount(payment.time);
    return {
      ...payment,
      notional: payment.notional && trade.notional * payment.notional,
      amount: values[i] / rate / discount,
      discount,
      rate,
      value: values[i],
    };
  });
}

/** The annual rate that a line pays, with any cap or floor at its expected cost. */
export function paymentRate({ coupon, notional, amount, part }: ValuedPayment): number | undefined {
  if (!coupon || !notional) return undefined;
  const leg = part.product.legs?.find(({ coupons }) => coupons.includes(coupon));
  const rate = leg && rateOf(leg, coupon);
  if (rate?.kind === "constant") return rate.value;
  return coupon.accrual === 0 ? undefined : amount / notional / coupon.accrual;
}

/** The share of a payment that is earned between two points, day by day. */
function shareBetween({ start, end }: Coupon, from: Point, to: Point): number {
  return Math.max(Math.min(end, to) - Math.max(start, from), 0) / (end - start);
}

/** The interest that a line has earned by today, in the currency of totals. */
export function accruedOf(
  { coupon, part, notional, amount, rate }: ValuedPayment,
  trade: Pick<Trade, "notional">,
): number {
  const [form] = part.options;

  if (form?.kind === "protection") return -trade.notional * form.weight * form.coupon * form.schedule.rebate * rate;
  if (!coupon?.accrued || coupon.accrual === 0) return 0;
  const { years, interest } = coupon.accrued;
  const [flow] = part.flows;
  if (!flow || flow.gearing === 0) return (rate * amount * years) / coupon.accrual;
  // An overnight coupon has earned its rate so far, and its spread.
  const leg = part.product.legs!.find(({ coupons }) => coupons.includes(coupon))!;
  const { level, gearing } = expand(rateOf(leg, coupon), notional!);
  return rate * (level * years + gearing * interest);
}

/** The interest that a line earns from `today` to `horizon`, in the currency of totals. Both are dates. */
export function incomeOf(
  { coupon, part, amount, rate }: ValuedPayment,
  trade: Pick<Trade, "notional">,
  today: Day,
  horizon: Day,
): number {
  const [form] = part.options;
  if (form?.kind === "protection") {
    const days = Math.min(horizon - today, 365 * maturityOf(form.schedule));
    return (-trade.notional * form.weight * form.coupon * rate * days) / 360;
  }
  // What is only an option, as a caplet is, pays no interest.
  const paysInterest = coupon && !part.product.isMargined && (part.flows.length > 0 || part.indexed.length > 0);
  return paysInterest ? rate * amount * shareBetween(coupon, today, horizon) : 0;
}
