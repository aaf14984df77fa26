// Picks the engine for a note. On market volatilities a callable is its underlying on the smile, plus its call in a model.

import { noteMethod } from "../../audit";
import { BadInput } from "../../errors";
import { GaussianModel } from "../../models/gaussian/model";
import type { RateModel } from "../../models/rate-model";
import { inputsOf } from "../../products/formula/formula";
import type { Note } from "../../products/notes/note";
import { partsIn, splitNote, type SplitNote } from "../../products/notes/parts";
import type { Task } from "../../task";
import { ERROR_AIM, type NoteSampling, simulatedNote } from "./by-simulation";
import { NoteCalibrator, type NoteFit } from "./calibration";
import { NoteGrid } from "./on-grid";
import { NoteSmiles, type NoteVols } from "./on-smile";
import { legsValue, type NoteDetail, type NoteOutcome, type NoteSetting, periodLegs, uncalledOutcome } from "./setting";

export const NOTE_METHODS = ["discounting", "replication", "grid", "simulation"] as const;
export type NoteMethod = (typeof NOTE_METHODS)[number];

export interface NotePricing extends NoteSampling {
  readonly setting: NoteSetting;
  /** Without one, the volatilities are asked for, if the note needs any. */
  readonly model?: RateModel;
  readonly vols: NoteVols;
  readonly method?: NoteMethod;
  readonly refinement?: number;
}

export interface NoteValue extends NoteOutcome {
  /** That of its call, if it has one. */
  readonly method: NoteMethod;
  /** The models that were calibrated for it. */
  readonly fits: readonly NoteFit[];
}

const NEEDS: Record<Exclude<NoteMethod, "simulation">, string> = {
  discounting: "a coupon that is linear in RATE read in advance, with no call or Target",
  replication: "market volatilities, and coupons on one rate or two, with no call or memory",
  grid: "Hull-White or market volatilities, and coupons with no memory of earlier rates",
};

function isReplicable(split: SplitNote | undefined): split is SplitNote {
  return split !== undefined && partsIn(split).every(({ formula }) => inputsOf(formula).length <= 2);
}

function methodFor(
  note: Note,
  split: SplitNote | undefined,
  { model, method }: Pick<NotePricing, "model" | "method">,
): NoteMethod {
  const isEuropean = split !== undefined && note.calls.length === 0;
  const suits = {
    discounting: isEuropean && partsIn(split).length === 0,
    replication: isEuropean && !model && isReplicable(split),
    grid: split !== undefined && (!model || model instanceof GaussianModel),
    simulation: true,
  };
  if (!method) return NOTE_METHODS.find((name) => suits[name])!;
  if (method === "simulation" || suits[method]) return method;
  throw new BadInput(`${method} needs ${NEEDS[method]}. Leave it out.`, "options", "method");
}

/** The engine that would value it. */
export function noteMethodOf(note: Note, pricing: Pick<NotePricing, "model" | "method">): NoteMethod {
  return methodFor(note, splitNote(note), pricing);
}

export function* noteValue(note: Note, pricing: NotePricing, detail: NoteDetail): Task<NoteValue> {
  const { model, vols } = pricing;
  const setting = model ? { ...pricing.setting, curves: model.curves } : pricing.setting;
  const split = splitNote(note);
  const method = methodFor(note, split, pricing);
  // On volatilities, the underlying and the call may each have an error.
  const aim = model || note.calls.length === 0 ? ERROR_AIM : ERROR_AIM / Math.SQRT2;
  const inModel = (one: Note, own: RateModel, wanted: NoteDetail): Task<NoteOutcome> =>
    method === "grid"
      ? new NoteGrid(one, split!, setting, own as GaussianModel, pricing.refinement).outcome(wanted)
      : simulatedNote(one, setting, own, pricing, aim);
  if (model && method !== "discounting") return { ...(yield* inModel(note, model, detail)), method, fits: [] };

  const smiles = new NoteSmiles(note, setting, vols);
  const calibrator = new NoteCalibrator(note, setting, vols, smiles);
  const isCallable = note.calls.length > 0;
  const fits: NoteFit[] = [];
  const fitted = (fit: NoteFit): GaussianModel => fits[fits.push(fit) - 1].model;
  let underlying: NoteOutcome;
  if (isReplicable(split) && (isCallable || method === "discounting" || method === "replication")) {
    noteMethod(partsIn(split).length > 0 ? "replication on the smile" : "discounting");
    underlying = uncalledOutcome(note, yield* periodLegs(note, split, setting, (part) => smiles.mean(part)));
  } else underlying = yield* inModel({ ...note, calls: [] }, fitted(calibrator.toRates()), detail);
  if (!isCallable) return { ...underlying, method, fits };

  const callModel = fitted(calibrator.toCalls());
  const called = yield* inModel(note, callModel, detail);
  const own = called.legs ?? (yield* new NoteGrid(note, split!, setting, callModel, pricing.refinement).legs());
  const legs = underlying.legs!;
  return {
    ...called,
    price: underlying.price + called.price - legsValue(own),
    error: Math.hypot(underlying.error, called.error),
    paths: called.paths && Math.max(called.paths, underlying.paths ?? 0),
    legs,
    values: called.values?.map((value, i) => value + legsValue([legs[i]]) - legsValue([own[i]])),
    method,
    fits,
  };
}
