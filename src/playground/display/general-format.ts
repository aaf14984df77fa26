/** Excel's General format shows at most this many characters, not counting a minus. */
const MOST_CHARACTERS = 11;

function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  return `${Number(mantissa)}E${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals).replace(/(\.\d*?)0+$/, "$1");
  return text.replace(/\.$/, "").replace(/^-0$/, "0");
}

/**
 * A number as Excel's General format shows it. It drops decimals until the number fits, and takes an exponent only if
 * that shows the number more closely. Undefined if nothing fits.
 */
export function generalText(value: number, fitsCell: (text: string) => boolean): string | undefined {
  const fits = (text: string): boolean => text.replace(/^-/, "").length <= MOST_CHARACTERS && fitsCell(text);
  const longest = (spell: (size: number) => string, most: number, least: number): string | undefined => {
    for (let size = most; size >= least; size--) if (fits(spell(size))) return spell(size);
    return undefined;
  };
  const isInRange = Math.abs(value) < 10 ** MOST_CHARACTERS;
  const plain = isInRange ? longest((decimals) => fixed(value, decimals), MOST_CHARACTERS - 2, 0) : undefined;
  // From 0.0001 up, an exponent takes at least as much room as the zeros that it saves.
  if (plain !== undefined && Math.abs(value) >= 1e-4) return plain;
  const withExponent = longest((digits) => scientific(value, digits), MOST_CHARACTERS - 5, 1);
  if (plain === undefined || withExponent === undefined) return plain ?? withExponent;
  return Math.abs(Number(withExponent) - value) < Math.abs(Number(plain) - value) ? withExponent : plain;
}
