import type { Color, Style, Theme } from "@jsfkit/types";
import { toRGBA } from "@jsfkit/utils";
import {
  BooleanNumber,
  ColorKit,
  HorizontalAlign,
  type IBorderStyleData,
  type IColorStyle,
  isDefaultFormat,
  isTextFormat,
  type IStyleData,
  type Nullable,
  Tools,
  VerticalAlign,
  WrapStrategy,
} from "@univerjs/presets";
import type { CellStyle } from "hucre/xlsx";

/** Univer's. A file's own plain font becomes this one, so that cells with a style and without one match. */
export const PLAIN_FONT = { name: "Arial", size: 11 };
/** In pixels. A file gives a column's width in digits of the plain font. */
export const DIGIT_WIDTH = 8;
export const PIXELS_PER_POINT = 4 / 3;

/** In the order of Univer's BorderStyleTypes, from 1. */
const LINES = [
  "thin",
  "hair",
  "dotted",
  "dashed",
  "dashDot",
  "dashDotDot",
  "double",
  "medium",
  "mediumDashed",
  "mediumDashDot",
  "mediumDashDotDot",
  "slantDashDot",
  "thick",
] as const;
const ACROSS = [
  [HorizontalAlign.LEFT, "left"],
  [HorizontalAlign.CENTER, "center"],
  [HorizontalAlign.RIGHT, "right"],
  [HorizontalAlign.JUSTIFIED, "justify"],
] as const;
const DOWN = [
  [VerticalAlign.TOP, "top"],
  [VerticalAlign.MIDDLE, "center"],
  [VerticalAlign.BOTTOM, "bottom"],
] as const;
/** A file counts angles upward to 90, then downward to 180, and gives this for letters set one under another. */
const STACKED = 255;

export function fileColour(colour: Nullable<IColorStyle>): { rgb: string } | undefined {
  return colour?.rgb ? { rgb: new ColorKit(colour.rgb).toHexString().slice(1, 7).toUpperCase() } : undefined;
}

export function fileStyle(style: IStyleData): CellStyle {
  const side = (line: Nullable<IBorderStyleData>): NonNullable<CellStyle["border"]>["top"] =>
    line?.s ? { style: LINES[line.s - 1], color: fileColour(line.cl) } : undefined;
  const [fgColor, format, angle] = [fileColour(style.bg), style.n?.pattern, style.tr?.a ?? 0];
  return {
    font: {
      name: style.ff ?? PLAIN_FONT.name,
      size: style.fs ?? PLAIN_FONT.size,
      bold: Boolean(style.bl),
      italic: Boolean(style.it),
      underline: Boolean(style.ul?.s),
      strikethrough: Boolean(style.st?.s),
      color: fileColour(style.cl),
    },
    fill: fgColor && { type: "pattern", pattern: "solid", fgColor },
    border: style.bd
      ? { top: side(style.bd.t), bottom: side(style.bd.b), left: side(style.bd.l), right: side(style.bd.r) }
      : undefined,
    alignment: {
      horizontal: ACROSS.find(([ours]) => ours === style.ht)?.[1],
      vertical: DOWN.find(([ours]) => ours === style.vt)?.[1],
      wrapText: style.tb === WrapStrategy.WRAP,
      shrinkToFit: Boolean(style.stf),
      textRotation: style.tr?.v ? STACKED : angle > 0 ? 90 + angle : -angle || undefined,
    },
    numFmt: isDefaultFormat(format) ? undefined : isTextFormat(format) ? "@" : format,
  };
}

/** @param plain The file's style of a cell that has none. */
export function gridStyle(style: Style, plain: Style, theme: Theme | undefined, isStruck: boolean): IStyleData {
  const colour = (given: Color | undefined): IColorStyle | undefined => {
    if (!given || given.type === "auto") return undefined;
    const [r, g, b] = toRGBA(given, theme?.colorScheme).map(Math.round);
    return { rgb: new ColorKit({ r, g, b }).toHexString().toUpperCase() };
  };
  const side = (name: "Top" | "Bottom" | "Left" | "Right"): IBorderStyleData | undefined => {
    const line = LINES.findIndex((each) => each === style[`border${name}Style`]) + 1;
    return line > 0 ? { s: line, cl: colour(style[`border${name}Color`]) ?? { rgb: "#000000" } } : undefined;
  };
  const flag = (isSet: unknown): BooleanNumber | undefined => (isSet ? BooleanNumber.TRUE : undefined);
  const [sides, angle] = [{ t: side("Top"), b: side("Bottom"), l: side("Left"), r: side("Right") }, style.textRotation];
  const full: IStyleData = {
    ff: style.fontFamily === plain.fontFamily ? undefined : style.fontFamily,
    fs: style.fontSize === plain.fontSize ? undefined : style.fontSize,
    bl: flag(style.bold),
    it: flag(style.italic),
    ul: style.underline && style.underline !== "none" ? { s: BooleanNumber.TRUE } : undefined,
    st: isStruck ? { s: BooleanNumber.TRUE } : undefined,
    cl: colour(style.color),
    bg: colour(style.fillColor),
    bd: Object.values(sides).some(Boolean) ? sides : undefined,
    ht: ACROSS.find(([, theirs]) => theirs === style.horizontalAlignment)?.[0],
    vt: DOWN.find(([, theirs]) => theirs === style.verticalAlignment)?.[0],
    tb: style.wrapText ? WrapStrategy.WRAP : undefined,
    stf: flag(style.shrinkToFit),
    tr: !angle
      ? undefined
      : angle === STACKED
        ? { a: 0, v: BooleanNumber.TRUE }
        : { a: angle > 90 ? angle - 90 : -angle },
    n: style.numberFormat && !isDefaultFormat(style.numberFormat) ? { pattern: style.numberFormat } : undefined,
  };
  return Tools.removeNull(full);
}
