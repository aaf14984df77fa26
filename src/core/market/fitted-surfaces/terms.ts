/** A monomial in moneyness, time (a swaption's expiry) and the swap's length, by its three powers. */
export interface Term {
  readonly m: number;
  readonly t: number;
  readonly l: number;
}

const MOST_DEGREE = 3;

/** Reads 1, MT, T2M, M^2*T or E²L. E is T by another name. */
export function parseTerm(text: string): Term | undefined {
  const plain = text
    .normalize("NFKD")
    .toUpperCase()
    .replace(/[\^*·×]/g, "");
  if (/^(1|INTERCEPT|CONSTANT)$/.test(plain)) return { m: 0, t: 0, l: 0 };
  if (!/^([MTEL][1-9]?)+$/.test(plain)) return undefined;
  const powerOf = (letters: string): number =>
    [...plain.matchAll(new RegExp(`[${letters}](\\d?)`, "g"))].reduce((sum, [, power]) => sum + Number(power || 1), 0);
  const term = { m: powerOf("M"), t: powerOf("TE"), l: powerOf("L") };
  return term.m + term.t + term.l <= MOST_DEGREE ? term : undefined;
}

/** @param time The letter of the time: T, or E for a swaption. */
export function termName({ m, t, l }: Term, time = "T"): string {
  const factor = (letter: string, power: number): string => (power === 0 ? "" : power === 1 ? letter : letter + power);
  return factor("M", m) + factor(time, t) + factor("L", l) || "1";
}

export function isIntercept({ m, t, l }: Term): boolean {
  return m + t + l === 0;
}

const termsOf = (names: string): readonly Term[] => names.split(" ").map((name) => parseTerm(name)!);

/** Every monomial up to the third degree, in two variables and in three. */
export const ALL_TERMS = termsOf("1 M T MT M2 T2 M3 T3 M2T MT2");
export const ALL_SWAPTION_TERMS = termsOf("1 M E L ME ML EL E2 L2 M2 M2E M2L MEL E2L ME2 EL2 ML2 E3 L3 M3");

export const TRANSFORMS = ["logit", "log", "none"] as const;
export type Transform = (typeof TRANSFORMS)[number];

const preset = (names: string, transform: Transform = "logit"): { terms: readonly Term[]; transform: Transform } => ({
  terms: termsOf(names),
  transform,
});

/** Each kind of surface has a preset of its name. The last five are Dumas-Fleming-Whaley's and Gonçalves-Guidolin's. */
export const PRESETS = {
  equity: preset("1 M T MT T2 T3"),
  cap: preset("1 M T MT T2 T3"),
  swaption: preset("1 M E L ML EL E2 E3 E2L"),
  inflation: preset("1 T T2 T3 M2T MT2"),
  fx: preset("1 M T T2 M2 T3"),
  eurjpy: preset("1 M T T2 M2 MT2"),
  eurgbp: preset("1 M T MT M2 T2"),
  "cap-smile": preset("1 M T M2T T2 T3"),
  dfw0: preset("1", "none"),
  dfw1: preset("1 M M2", "none"),
  dfw2: preset("1 M M2 T MT", "none"),
  dfw3: preset("1 M M2 T T2 MT", "none"),
  gg: preset("1 M M2 T MT", "log"),
};
export type PresetName = keyof typeof PRESETS;

function power(x: number, exponent: number): number {
  return exponent === 0 ? 1 : exponent === 1 ? x : exponent === 2 ? x * x : x * x * x;
}

export function termValue(term: Term, m: number, t: number, l: number): number {
  return power(m, term.m) * power(t, term.t) * power(l, term.l);
}
