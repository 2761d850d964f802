import type { Preferences } from "../preferences.ts";
import { preferences, setPreferences } from "../preferences.ts";
import { Select } from "../Select.tsx";
import { Setting } from "./Setting.tsx";

interface PreferenceChoiceProps {
  name: Exclude<keyof Preferences, "linkPreviews" | "lockMinutes">;
  title: string;
  options: Record<string, string>;
}

export function PreferenceChoice({ name, title, options }: PreferenceChoiceProps) {
  return (
    <Setting title={title}>
      <Select
        label={title}
        value={preferences.value[name] ?? ""}
        options={options}
        onChange={(value) => setPreferences({ [name]: value })}
      />
    </Setting>
  );
}
