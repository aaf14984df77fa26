import type { Controls } from "../../../core/math/calibration/parameters";
import { at, BadInput } from "../../../core/errors";
import { type Calibrator, calibrator } from "../../shared/calibration";
import { type Field, listField, optionalField } from "../../../cells/fields";
import { listed } from "../../../cells/labels";
import { choice, type Reader } from "../../../cells/reader";
import { SHORT_RATE_KINDS, type ShortRateKind, type ShortRateName } from "./short-rate";

const KINDS = Object.entries<ShortRateKind>(SHORT_RATE_KINDS);
const NAMES = ["r0", "x0", "k", "theta", "a", "sigma"] as const;
const SUFFIXES = ["", "Min", "Max"] as const;
type ControlName = `${(typeof NAMES)[number]}${(typeof SUFFIXES)[number]}`;

/** A cell that waits to be read: what sigma may be depends on the model. */
type Unread = Parameters<Reader<number>["read"]>;
const unread: Reader<Unread> = {
  accepts: "a number, such as 0.05 or 5%",
  ambiguousBelow: 0.2,
  read: (...cell) => cell,
};

const controlFields = NAMES.flatMap((name) => {
  const owners = KINDS.filter(([, { parameters }]) => name in parameters);
  const where =
    owners.length < KINDS.length
      ? ` For ${listed(
          owners.map(([model]) => model),
          "and",
        )}.`
      : "";
  const { synonyms } = owners[0][1].parameters[name];
  return [
    [name, optionalField(unread, `A start value for ${name}, or its value if it is fixed.${where}`, synonyms)],
    [`${name}Min`, optionalField(unread, `The lower bound of ${name}. Each model has its own default.`)],
    [`${name}Max`, optionalField(unread, `The upper bound of ${name}. Each model has its own default.`)],
  ] as const;
});

const CALIBRATORS = Object.fromEntries(
  KINDS.map(([name, { fit, parameters }]) => [name, calibrator(fit.parameters, parameters)]),
);

export const shortRateName = choice(
  Object.keys(SHORT_RATE_KINDS) as ShortRateName[],
  Object.fromEntries(KINDS.map(([name, { synonyms }]) => [name, synonyms])),
);

/** The options that every calibrator has, for the parameters of all the models at once. */
export const shortRateControlFields = {
  output: CALIBRATORS.CIR.fields.output,
  fix: listField<string>({ ...choice(NAMES), recognises: undefined }, CALIBRATORS.CIR.fields.fix.help, ["fixed"]),
  ...(Object.fromEntries(controlFields) as Record<ControlName, Field<Unread | undefined>>),
};

type Chosen = Readonly<Record<ControlName, Unread | undefined>> & { readonly fix: readonly string[] | undefined };

/** One model's calibrator, and what the options ask of its parameters. Those of another model are refused. */
export function shortRateCalibrator(
  model: ShortRateName,
  chosen: Chosen,
): { readonly calibrator: Calibrator<string>; readonly controls: Controls<string> } {
  const { parameters }: ShortRateKind = SHORT_RATE_KINDS[model];
  const stray = (name: string, option: string): BadInput =>
    new BadInput(
      `${name} has no place in the ${model} model, which has ${listed(Object.keys(parameters), "and")}. Leave it out.`,
      "options",
      option,
    );
  const values: Record<string, unknown> = { fix: chosen.fix };
  for (const name of NAMES) {
    if (chosen.fix?.includes(name) && !(name in parameters)) throw stray(name, "fix");
    for (const option of SUFFIXES.map((suffix) => `${name}${suffix}` as const)) {
      const cell = chosen[option];
      if (!cell) continue;
      if (!(name in parameters)) throw stray(name, option);
      values[option] = at("options", () => at(option, () => parameters[name].reader.read(...cell)));
    }
  }
  const own = CALIBRATORS[model];
  return { calibrator: own, controls: own.controls(values as Parameters<typeof own.controls>[0]) };
}
