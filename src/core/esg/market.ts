import type { LmnPanel } from "../models/lmn/panel";
import type { CurrencyPair } from "../market/assets/fx";
import { type Curve, type Curves, singleCurve } from "../market/curves/curve";
import { SmoothCurve } from "../market/curves/smooth-curve";
import { BadInput } from "../errors";
import type { SurfaceForm } from "../market/fitted-surfaces/surface";
import { FITTED_VOLS, type Market, type MarketKey, LEVELS, SPOT, DIVIDENDS } from "../market/market";
import { SAME_TIME, type Timeline } from "../time/timeline";

/** A curve or a surface: what is frozen, and which series are its coefficients. */
export interface Moving<Form> {
  readonly form: Form;
  readonly series: readonly number[];
}

export type CurveForm = (coefficients: readonly number[]) => Curve;
export type VolKind = keyof typeof FITTED_VOLS;

export interface MovingSurface extends Moving<SurfaceForm> {
  /** The months in a period of the fitted caps, if their table said. */
  readonly capMonths?: number;
}

export interface MovingPanel extends LmnPanel {
  /** The series that is the product of the panel's credit factors. */
  readonly series: number;
  /** The months in a period of the CDS premium, or 0 if it is paid continuously. */
  readonly frequency: number;
}

/** How one row of series becomes the market of one currency, or of one asset in it. Any part may be missing. */
export interface MarketLayout {
  readonly rates?: Moving<CurveForm>;
  /** The asset's income: its dividends, a pair's foreign rates, or a price index's real rates. */
  readonly dividends?: Moving<CurveForm>;
  /** The series that is the asset's level. */
  readonly underlying?: number;
  /** The asset's own surface, of whatever kind, stands under equity. */
  readonly vols: Readonly<Partial<Record<VolKind, MovingSurface>>>;
}

/** The asset of a layout. */
export interface ScenarioAsset {
  readonly name: string;
  readonly kind: "equity" | "fx" | "inflation";
  readonly pair?: CurrencyPair;
  /** The years to the day for which its level is the price. */
  readonly spotTime: number;
}

/** The series that multiply or divide a value, to take it into the currency of totals. */
export type Conversion = readonly { readonly series: number; readonly power: 1 | -1 }[];

/** A later day's curve on today's axis of time, so that today's schedules are priced on it as they are. */
class LaterCurve extends SmoothCurve {
  readonly knots = [];
  readonly pillars = [1];

  constructor(
    private readonly curve: Curve,
    private readonly age: number,
  ) {
    super();
  }

  logDiscount(time: number): number {
    return this.curve.logDiscount(time - this.age);
  }

  forward(time: number): number {
    return this.curve.forward(time - this.age);
  }
}

function needed<Part>(part: Part | undefined, what: string, remedy: string): Part {
  if (part === undefined) throw new BadInput(`needs ${what}, which the model has not. ${remedy}`);
  return part;
}

/** The market on one path at one step. Each part is built when it is first asked for. */
export class ScenarioMarket implements Market {
  private builtCurves: Curves | undefined;
  private built: Map<MarketKey<unknown>, unknown> | undefined;

  /** @param levels Each series, in its own units. */
  constructor(
    readonly layout: MarketLayout,
    readonly timeline: Timeline,
    private readonly levels: ArrayLike<number>,
  ) {}

  get curves(): Curves {
    const remedy = "Join what CURVE.FIT spills for a history, or hold the curve flat with the option rate.";
    return (this.builtCurves ??= singleCurve(this.curve(needed(this.layout.rates, "a curve of rates", remedy))));
  }

  part<Part>(key: MarketKey<Part>): Part | undefined {
    if (key === LEVELS) return this.levels as Part;
    const built = (this.built ??= new Map<MarketKey<unknown>, unknown>());
    return (built.get(key) ?? built.set(key, this.build(key)).get(key)) as Part | undefined;
  }

  private build(key: MarketKey<unknown>): unknown {
    const { layout, levels } = this;
    if (key === SPOT) return levels[needed(layout.underlying, key.name, "Join the history of its level.")];
    if (key === DIVIDENDS) {
      const remedy = "Join what EQUITY.DIVIDENDS spills for a history, or hold them flat with the option dividends.";
      return this.curve(needed(layout.dividends, key.name, remedy));
    }
    const kind = (Object.keys(FITTED_VOLS) as VolKind[]).find((each) => FITTED_VOLS[each] === key);
    if (!kind) return undefined;
    const remedy =
      "Join what VOL.FIT spills for a history, with its role, or hold the volatility fixed in a Vol column.";
    const what = kind === "equity" ? "a surface of its underlying's volatilities" : key.name;
    const { form, series } = needed(layout.vols[kind], what, remedy);
    return { form, coefficients: series.map((j) => levels[j]) };
  }

  private curve({ form, series }: Moving<CurveForm>): Curve {
    return form(series.map((j) => this.levels[j]));
  }
}

/** A market's curves, for times that count from `age` years before it. */
export function agedCurves({ curves }: Market, age: number): Curves {
  if (age === 0) return curves;
  const discount = new LaterCurve(curves.discount, age);
  return {
    discount,
    projection: curves.projection === curves.discount ? discount : new LaterCurve(curves.projection, age),
  };
}

/**
 * An instrument's value at a horizon, per unit of notional.
 * @param earlier The same path's scenario at the step nearest a time before the horizon, for fixings and expiries.
 */
export type Valuer = (now: Market, earlier: (time: number) => Market) => number;

/** How far an instrument has run. */
export interface Ageing {
  /** Years since today. */
  readonly age: number;
  /** Whether what has been paid since today counts, without interest. */
  readonly withCash: boolean;
}

/** Something to price, with its strike fixed on today's market. */
export type Instrument = (ageing: Ageing) => Valuer;

/** What an amount that is known by now adds to the value. */
export function weightOf(payment: number, now: Market, { age, withCash }: Ageing): number {
  if (payment > age + SAME_TIME) return now.curves.discount.discount(payment - age);
  return Number(withCash);
}

export function sumOfInstruments(terms: readonly { instrument: Instrument; weight: number }[]): Instrument {
  if (terms.length === 1 && terms[0].weight === 1) return terms[0].instrument;
  return (ageing) => {
    const valuers = terms.map(({ instrument }) => instrument(ageing));
    return (now, earlier) => {
      let value = 0;
      for (let i = 0; i < terms.length; i++) value += terms[i].weight * valuers[i](now, earlier);
      return value;
    };
  };
}
