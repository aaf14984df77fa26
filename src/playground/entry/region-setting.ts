import { element, keepPreference, preference } from "../page";
import { type Region, regionLabel, regionOf } from "./region";

/** With the browser's own, these cover every pairing of a decimal mark with an order of dates that is in wide use. */
const USUAL_TAGS = ["en-US", "en-GB", "de-DE", "fr-FR", "de-CH", "ja-JP"];

function isKnown(tag: string | undefined): tag is string {
  try {
    return tag !== undefined && Intl.NumberFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** The page's list of regions. It starts at the one chosen last, or else at the browser's. */
export class RegionSetting {
  region: Region;
  private readonly list = element("region") as HTMLSelectElement;

  constructor() {
    const tags = new Set([preference("region"), navigator.language, ...USUAL_TAGS].filter(isKnown));
    this.list.append(...[...tags].map((tag) => new Option(regionLabel(tag), tag)));
    this.region = regionOf(this.list.value);
    this.list.addEventListener("change", () => {
      keepPreference("region", this.list.value);
      this.region = regionOf(this.list.value);
    });
  }

  /** Tells `listener` of the region now, and of each that is chosen. */
  follow(listener: (region: Region) => void): void {
    listener(this.region);
    this.list.addEventListener("change", () => listener(this.region));
  }
}
