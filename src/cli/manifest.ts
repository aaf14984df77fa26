import { createHash } from "node:crypto";
import { UsageError } from "./usage-error";

/** Where the packaged manifest and help links look for the add-in. */
export const LOCAL_ADDRESS = "https://localhost:3000/";

export interface Deployment {
  /** The folder that holds the built files. */
  readonly url: string;
  /** With one, formulas read `NAMESPACE.CDO.SPREAD`. */
  readonly namespace?: string;
  readonly id?: string;
  /** Counts the manifests that were deployed for one release. */
  readonly revision?: number;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A name-based UUID (RFC 9562, version 5), so that the same address always gets the same Id. */
function idOf(address: string, packaged: string): string {
  const bytes = createHash("sha1").update(packaged.replaceAll("-", ""), "hex").update(address).digest();
  bytes[6] = (bytes[6] & 0x0f) | 0x50;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toString("hex", 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** The packaged manifest, for one deployment of the package's `release`. */
export function manifestFor(
  template: string,
  release: string,
  { url, namespace, id, revision = 0 }: Deployment,
): string {
  if (id !== undefined && !UUID.test(id))
    throw new UsageError("--id takes the Id of the manifest that this one replaces, which is a UUID.");
  const address = folderAddress(url);
  const [major, minor, patch] = release.split(/\D/).map(Number);
  const manifest = template
    .replaceAll(LOCAL_ADDRESS, () => inAttribute(address))
    .replace(/(?<=<Id>)[^<]+/, (packaged) => id ?? (address === LOCAL_ADDRESS ? packaged : idOf(address, packaged)))
    // Office takes no version below 1, and updates only to a higher one.
    .replace(/(?<=<Version>)[^<]+/, [major + 1, minor, patch, revision].join("."));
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
