import type { IWorkbookData } from "@univerjs/presets";
import type { StoredWorkbook } from "../storage";

/** A workbook on its way to a file or from one. */
export interface WorkbookFile extends StoredWorkbook {
  readonly activeSheetId: string;
}

/** The setting that keeps each sheet's id, by its name. Set-ups know sheets by their ids. */
export const SHEET_IDS_KEY = "numeraire.playground.sheets";
/** What Univer gives as the scope of a name that every sheet sees. */
export const WHOLE_WORKBOOK = "AllDefaultWorkbook";
export const RESOURCES = { names: "SHEET_DEFINED_NAME_PLUGIN", rules: "SHEET_DATA_VALIDATION_PLUGIN" };
export const NEW_SHEET = { rowCount: 1000, columnCount: 26, defaultColumnWidth: 88, defaultRowHeight: 24 };
export const FILE_LIMITS = { megabytes: 25, unpackedMegabytes: 100, cells: 1_000_000 };

const MOST_PLACES = 3;

/** One of Univer's plugins keeps its data here, as JSON. */
export function resourceOf<T>({ resources }: IWorkbookData, name: string): Record<string, T> {
  return JSON.parse(resources?.find((resource) => resource.name === name)?.data || "{}") as Record<string, T>;
}

export function enforceCells(count: number): void {
  if (count > FILE_LIMITS.cells)
    throw new Error(
      `It has more than ${FILE_LIMITS.cells.toLocaleString("en")} cells. Split it, or use the command line.`,
    );
}

/** What does not carry over as it was, and where. */
export class Omissions {
  private readonly places = new Map<string, Set<string>>();

  add(what: string, place?: string): void {
    const places = this.places.get(what) ?? new Set();
    this.places.set(what, place === undefined ? places : places.add(place));
  }

  get lines(): string[] {
    return [...this.places].map(([what, places]) => {
      const more = places.size > MOST_PLACES ? ` and ${places.size - MOST_PLACES} more` : "";
      return places.size === 0 ? `${what}.` : `${what}: ${[...places].slice(0, MOST_PLACES).join(", ")}${more}.`;
    });
  }
}
