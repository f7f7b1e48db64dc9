/** Numbers as a book prints them: −0.25, 12,000, 2×10⁻⁸. */

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const DECIMAL = new Intl.NumberFormat("en-US", { maximumFractionDigits: 20 });

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? "⁻" : ""}${digits.join("")}`;
}

export function formatNumber(value: number, digits = 3): string {
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === 0 || (value >= 1e-3 && value < 1e6)) {
    return DECIMAL.format(Number(value.toPrecision(digits)));
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = powerOfTen(Number(exponent));
  return Number(mantissa) === 1 ? power : `${Number(mantissa)}×${power}`;
}

/** Evenly spaced values, with as many digits as tell them apart. */
export function formatTicks(values: readonly number[]): string[] {
  return values.map((value) => formatNumber(value, 10));
}
