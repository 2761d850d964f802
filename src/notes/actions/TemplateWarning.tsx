import { useQuery } from "@tanstack/preact-query";
import { call } from "../../api/client.ts";
import { plural, t } from "../../locales/i18n.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { refLabel } from "../links/NoteLink.tsx";

/** Names the templates in use that erasing would take. `erasing` is a note's name, or `trash`. */
export function TemplateWarning({ erasing }: { erasing: string }) {
  const query = erasing === "trash" ? {} : { memo: erasing };
  const { data, error, refetch } = useQuery({
    queryKey: ["templatesInTrash", erasing],
    queryFn: () => call("GET trash/templates", { query }),
    gcTime: 0,
  });
  if (error) return <LoadError error={error} retry={refetch} />;
  return (
    <>
      {data?.templates.map(({ template, noteCount }) => (
        <p key={template.name} class="error" role="alert">
          {plural(
            noteCount,
            "“{title}” is the template of {count} note, which will lose the fields and values that come from it.",
            "“{title}” is the template of {count} notes, which will lose the fields and values that come from it.",
            { title: refLabel(template) },
          )}
        </p>
      ))}
      {data?.unchecked.map((template) => (
        <p key={template.name} class="error" role="alert">
          {t("“{title}” may be the template of protected notes. Unlock them first to find out.", {
            title: refLabel(template),
          })}
        </p>
      ))}
    </>
  );
}
