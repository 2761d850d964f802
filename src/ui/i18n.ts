type Values = Record<string, string | number>;

const numbers = new Intl.NumberFormat();
const plurals = new Intl.PluralRules("en");

/** All UI text goes through here. The English text is the key; `{name}` takes a value. */
export function t(text: string, values: Values = {}): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    return typeof value === "number" ? formatNumber(value) : value;
  });
}

export const plural = (count: number, one: string, other: string, values: Values = {}) =>
  t(plurals.select(count) === "one" ? one : other, { ...values, count });

export const formatNumber = (value: number) => numbers.format(value);

export function formatBytes(bytes: number): string {
  const units = ["byte", "kilobyte", "megabyte", "gigabyte"];
  const scale = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  const unitDisplay = scale === 0 ? "long" : "short";
  const format = new Intl.NumberFormat(undefined, {
    style: "unit",
    unit: units[scale],
    unitDisplay,
    maximumFractionDigits: 1,
  });
  return format.format(bytes / 1000 ** scale);
}
