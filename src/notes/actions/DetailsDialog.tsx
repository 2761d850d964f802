import { useSignal } from "@preact/signals";
import { LocateFixed } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { MAX_TITLE_LENGTH } from "../../../worker/contract/limits.ts";
import type { NotePatch } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { isoMinute } from "../../ui/dates.ts";
import { Field } from "../../ui/Field.tsx";

export type Details = Pick<NotePatch, "title" | "createTime" | "location" | "frontMatter">;

export function DetailsDialog({ details, onSave }: { details: Details; onSave(change: Details): unknown }) {
  const shownDate = useMemo(() => isoMinute(new Date(details.createTime ?? Date.now())), []);
  const title = useSignal(details.title ?? "");
  const date = useSignal(shownDate);
  const place = useSignal(details.location?.placeholder ?? "");
  const latitude = useSignal(String(details.location?.latitude || ""));
  const longitude = useSignal(String(details.location?.longitude || ""));
  const frontMatter = useSignal(details.frontMatter);
  const status = useSignal("");

  function locate(): void {
    status.value = t("Finding you…");
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => {
        latitude.value = coords.latitude.toFixed(5);
        longitude.value = coords.longitude.toFixed(5);
        status.value = "";
      },
      ({ message }) => {
        status.value = t("Your location is not available: {cause}", { cause: message });
      },
      { timeout: 20_000 },
    );
  }

  function save(): unknown {
    const location = {
      placeholder: place.value.trim(),
      latitude: Number(latitude.value),
      longitude: Number(longitude.value),
    };
    const shown = details.location ?? { placeholder: "", latitude: 0, longitude: 0 };
    const isSamePlace =
      location.placeholder === shown.placeholder &&
      location.latitude === shown.latitude &&
      location.longitude === shown.longitude;
    // What was left alone is not sent: another device may have changed it meanwhile, and the date's field has no seconds.
    return onSave({
      ...(title.value === details.title ? {} : { title: title.value.trim() }),
      ...(date.value === shownDate ? {} : { createTime: new Date(date.value).toISOString() }),
      ...(isSamePlace ? {} : { location: Object.values(location).some(Boolean) ? location : null }),
      ...(frontMatter.value === details.frontMatter ? {} : { frontMatter: frontMatter.value }),
    });
  }

  return (
    <FormDialog title={t("Title, date and place")} action={t("Save")} onSubmit={save}>
      <Field label={t("Title")} value={title} maxLength={MAX_TITLE_LENGTH} autofocus />
      <Field label={t("Date")} value={date} type="datetime-local" max="9999-12-30T00:00" required />
      <Field label={t("Place")} value={place} maxLength={MAX_TITLE_LENGTH} />
      <div class="row">
        <Field label={t("Latitude")} value={latitude} type="number" step="any" min={-90} max={90} />
        <Field label={t("Longitude")} value={longitude} type="number" step="any" min={-180} max={180} />
      </div>
      <div class="row">
        <Button icon={LocateFixed} onClick={locate}>
          {t("Use my location")}
        </Button>
        <span class="hint" role="status">
          {status.value}
        </span>
      </div>
      {details.frontMatter && (
        <label class="field">
          <span>{t("Properties, in YAML")}</span>
          <textarea
            class="input"
            rows={6}
            spellcheck={false}
            value={frontMatter.value}
            onInput={({ currentTarget: { value } }) => {
              frontMatter.value = value;
            }}
          />
        </label>
      )}
    </FormDialog>
  );
}
