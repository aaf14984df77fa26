import { catalogue } from "../worksheet/catalogue";
import { signatureOf, type WorksheetFunction } from "../worksheet/define";

export function functionList(): string {
  return catalogue.map(signatureOf).join("\n");
}

export function functionHelp(description: WorksheetFunction): string {
  const args = Object.entries(description.arguments);
  const plain = args.filter(([, { options }]) => !options).map(([name, { help }]) => `  ${name}: ${help}`);
  const options = args
    .flatMap(([, argument]) => Object.entries(argument.options ?? {}))
    .map(([name, { reader, fallback, help }]) => {
      const usual = fallback === undefined ? "" : ` Default: ${fallback}.`;
      return `  ${name}: ${help} Takes ${reader.accepts}.${usual}`;
    });
  return [
    signatureOf(description),
    description.summary,
    ...(description.details ? [description.details] : []),
    ["Arguments (* takes a range)", ...plain].join("\n"),
    ...(options.length > 0 ? [['Options, as one argument: "name=value; name=value"', ...options].join("\n")] : []),
  ].join("\n\n");
}
