import { UsageError } from "./usage-error";

/** Where the packaged manifest and help links look for the add-in. */
export const LOCAL_ADDRESS = "https://localhost:3000/";

/** The packaged manifest, pointed at the folder `url`. With a namespace, formulas read `NAMESPACE.CDO.SPREAD`. */
export function manifestFor(template: string, url: string, namespace: string | undefined): string {
  const manifest = template.replaceAll(LOCAL_ADDRESS, () => inAttribute(folderAddress(url)));
  if (namespace === undefined) return manifest;
  if (!/^[a-z][a-z\d]{0,31}$/i.test(namespace) || /^([a-z]{1,3}\d+|r\d*c?\d*|c\d*)$/i.test(namespace))
    throw new UsageError(`--namespace takes up to 32 letters and digits that do not look like a cell, such as NUM.`);
  // The pane learns the namespace from its own address, since office.js does not tell it.
  return manifest
    .replaceAll('/taskpane.html"', `/taskpane.html?namespace=${namespace.toUpperCase()}"`)
    .replace(/^ *<!-- No namespace.*\n/m, "")
    .replace(/^( *)<\/Metadata>\n/m, `$&$1<Namespace resid="Namespace"/>\n`)
    .replace(
      /^( *)<bt:ShortStrings>\n/m,
      `$&$1  <bt:String id="Namespace" DefaultValue="${namespace.toUpperCase()}"/>\n`,
    );
}

/** functions.json with its help links, which Excel needs to be absolute, pointed at the folder `url`. */
export function metadataFor(metadata: string, url: string): string {
  return metadata.replaceAll(LOCAL_ADDRESS, () => folderAddress(url));
}

function inAttribute(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
}

/** With a slash at the end. */
function folderAddress(url: string): string {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (address?.protocol !== "https:")
    throw new UsageError(`--url must start with https://, as Excel loads add-ins over HTTPS only. It is ${url}.`);
  if (address.search || address.hash || address.username || address.password || /\.html?$/.test(address.pathname))
    throw new UsageError("--url is the folder that holds the built files. Give it with no page, query or password.");
  return `${address.origin}${address.pathname.replace(/\/?$/, "/")}`;
}
