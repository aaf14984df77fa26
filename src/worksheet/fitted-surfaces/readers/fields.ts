import { BadInput } from "../../../core/errors";
import { SURFACE_KINDS, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { isIntercept, parseTerm, type Term, termName } from "../../../core/market/fitted-surfaces/terms";
import { quantity } from "../../../cells/quantities";
import { choice, type Reader, unreadable } from "../../../cells/reader";

export const surfaceKind = choice(SURFACE_KINDS, { fx: ["currency"], cap: ["floor"], equity: ["index"] });

export const term: Reader<Term> = {
  accepts: "a term of degree 3 at most, such as 1, M, MT or T2",
  read(cell) {
    const parsed = parseTerm(String(cell));
    if (!parsed) throw unreadable(cell, term.accepts);
    return parsed;
  },
};

const anyBound = quantity({ noun: "a bound", example: "1, 25% or 180bp", above: 0, max: 1e4, zero: "blank" });
/** A table's Unit setting is not about it. */
export const bound: Reader<number> = { accepts: anyBound.accepts, read: (cell) => anyBound.read(cell) };

export function timeLetter(kind: SurfaceKind): string {
  return kind === "swaption" ? "E" : "T";
}

/** As the option takes them: 1, M, T, MT. */
export function termsText(terms: readonly Term[], kind: SurfaceKind): string {
  return terms.map((one) => termName(one, timeLetter(kind))).join(", ");
}

/** A coefficient's label. That of the constant is a word, so that a history's header holds no figure. */
export function termLabel(one: Term, kind: SurfaceKind): string {
  return isIntercept(one) ? "Intercept" : termName(one, timeLetter(kind));
}

/** Refuses repeats, and terms that the kind has no variable for. */
export function checkTerms(terms: readonly Term[], kind: SurfaceKind): readonly Term[] {
  if (terms.length === 0) throw unreadable(null, "terms such as 1, M, T, MT");
  const names = terms.map((one) => termName(one, timeLetter(kind)));
  const repeated = names.find((name, j) => names.indexOf(name) < j);
  if (repeated) throw new BadInput(`has ${repeated} twice. Keep one.`);
  if (kind !== "swaption" && terms.some(({ l }) => l > 0))
    throw new BadInput(`L is a swap's length, which only swaptions have. Use M and T.`);
  return terms;
}
