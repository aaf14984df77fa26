import type { Argument } from "../../../cells/arguments";
import type { OptionValues } from "../../../cells/audit";
import type { Grid } from "../../../cells/cell";
import { choice, field, type Fields, type ValuesOf } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { Bump, Induction, RateModel } from "../../../core/models/rate-model";
import type { OptionStrip } from "../../../core/products/flow-options";
import type { ModelGreek } from "../../../core/sensitivity/model-risk";
import type { PricerOutput, Valuation } from "../../vanilla/readers/greeks";

/** One value of the `method` option: an engine, and the options that only it reads. */
export interface Method<Model extends RateModel, F extends Fields = Fields> {
  /** Completes "`name` …" in the option's help. */
  readonly help: string;
  /** They have no default, so that one given with another method can be refused. */
  readonly fields: F;
  engine(options: ValuesOf<F>): Induction<Model>;
}

export type Methods<Model extends RateModel> = Readonly<Record<string, Method<Model>>>;

export function defineMethod<Model extends RateModel, F extends Fields>(method: Method<Model, F>): Method<Model> {
  return method;
}

/** Options to spread among a function's own, and the engine that they pick. */
export interface MethodChoice<Chosen> {
  readonly fields: Fields;
  chosen(options: OptionValues): Chosen;
}

/** For products that need an engine. The first is the default. */
export function engineChoice<Model extends RateModel>(methods: Methods<Model>): MethodChoice<Induction<Model>> {
  return choiceAmong(methods, []) as MethodChoice<Induction<Model>>;
}

/** For products that the model prices by itself, by default. No engine is then chosen. */
export function exactOrEngine<Model extends RateModel>(
  methods: Methods<Model>,
): MethodChoice<Induction<Model> | undefined> {
  if (Object.keys(methods).length === 0) return { fields: {}, chosen: () => undefined };
  return choiceAmong(methods, [["exact", "uses the model's own formula"]]);
}

function choiceAmong<Model extends RateModel>(
  methods: Methods<Model>,
  others: readonly (readonly [name: string, help: string])[],
): MethodChoice<Induction<Model> | undefined> {
  const entries = Object.entries(methods);
  const all = [...others, ...entries.map(([name, { help }]) => [name, help] as const)];
  const help = all.map(([name, words]) => `\`${name}\` ${words}.`).join(" ");
  const own = entries.flatMap(([owner, { fields }]) => Object.keys(fields).map((name) => ({ owner, name })));
  return {
    fields: {
      method: field(choice(all.map(([name]) => name)), all[0][0], help, ["engine"]),
      ...Object.fromEntries(entries.flatMap(([, { fields }]) => Object.entries(fields))),
    },
    chosen(options) {
      const method = methods[options.method as string] as Method<Model> | undefined;
      for (const { owner, name } of own)
        if (options[name] !== undefined && !(method && name in method.fields))
          throw new BadInput(`belongs to method=${owner}. Add that, or leave it out.`, "options", name);
      return method?.engine(options);
    },
  };
}

/** What the functions that all rate models share need to know of one prefix. */
export interface ModelFamily<Model extends RateModel> {
  readonly prefix: string;
  /** Completes "The price of a cap in …". */
  readonly title: string;
  readonly params: Argument<(market: Market) => Model>;
  readonly exampleParams: Grid;
}

/** A family whose sensitivities come from pricing again in a bumped model. */
export interface RateFamily<Model extends RateModel> extends ModelFamily<Model> {
  /** The sensitivities on offer. `bumped` is asked only for the bumps that they need. */
  readonly output: PricerOutput<ModelGreek>;
  readonly bumped: (model: Model, bump: Bump) => Model;
  /** The engines, the default first. It may be empty. */
  readonly methods: Methods<Model>;
}

/** A family that works out its own sensitivities. It has no engines, and may be slow enough to need a worker. */
export interface SelfValuedFamily<Model extends RateModel> extends ModelFamily<Model> {
  readonly output: PricerOutput<ModelGreek>;
  readonly valuation: (model: Model, strip: OptionStrip) => Valuation<ModelGreek>;
}
