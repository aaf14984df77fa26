/** Loaded only when a workbook is opened or saved. */
export { workbookIn } from "./xlsx-reader";
export { xlsxOf } from "./xlsx-writer";
