import { language } from "../locales/i18n.ts";

export const formatList = (items: string[]) => new Intl.ListFormat(language.value.locale).format(items);

export function formatBytes(bytes: number): string {
  const units = ["byte", "kilobyte", "megabyte", "gigabyte"];
  const scale = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  const unitDisplay = scale === 0 ? "long" : "short";
  const format = new Intl.NumberFormat(language.value.locale, {
    style: "unit",
    unit: units[scale],
    unitDisplay,
    maximumFractionDigits: 1,
  });
  return format.format(bytes / 1000 ** scale);
}
