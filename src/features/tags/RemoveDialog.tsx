import "./tag-dialogs.css";
import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import type { RemovalPreview } from "../../../worker/contract/tags.ts";
import { call } from "../../api/client.ts";
import { plural, t } from "../../locales/i18n.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { removeTag } from "./retag.ts";

export function RemoveDialog({ tag }: { tag: string }) {
  const [keepWords, setKeepWords] = useState(true);
  const { data, error, refetch } = useQuery({
    queryKey: ["tagRemoval", tag, keepWords],
    queryFn: () => call("GET tags:previewRemove", { query: { tag, keepWords } }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <FormDialog title={t("Remove #{tag}", { tag })} action={t("Remove")} onSubmit={() => removeTag(tag, keepWords)}>
      {error && <LoadError error={error} retry={refetch} />}
      {data && <Preview {...data} />}
      <label class="row">
        <input
          type="checkbox"
          checked={keepWords}
          onChange={({ currentTarget }) => setKeepWords(currentTarget.checked)}
        />
        {t("Keep the word where the tag ends a line of text")}
      </label>
    </FormDialog>
  );
}

const Preview = ({ noteCount, lines }: RemovalPreview) => (
  <>
    <p>
      {plural(
        noteCount,
        "It goes from {count} note, with the tags below it:",
        "It goes from {count} notes, with the tags below it. For example:",
      )}
    </p>
    <table class="tag-removal">
      <thead>
        <tr>
          <th>{t("Before")}</th>
          <th>{t("After")}</th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ before, after }) => (
          <tr key={before}>
            <td dir="auto">{before}</td>
            <td dir="auto">{after || <span class="hint">{t("The line goes")}</span>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  </>
);
