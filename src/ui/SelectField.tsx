import type { Signal } from "@preact/signals";
import { Select } from "./Select.tsx";

interface SelectFieldProps<Value extends string> {
  label: string;
  value: Signal<Value>;
  options: Record<Value, string>;
}

/** A choice in a form, under its label. */
export const SelectField = <Value extends string>({ label, value, options }: SelectFieldProps<Value>) => (
  <div class="field">
    <span>{label}</span>
    <Select label={label} value={value.value} options={options} onChange={(chosen) => (value.value = chosen)} />
  </div>
);
