import "./tag-dialogs.css";
import { useSignal } from "@preact/signals";
import { tagKey } from "../../../worker/contract/markdown/tags.ts";
import { patchTagStyle, useSettings } from "../../api/settings.ts";
import { useTags } from "../../api/summaries.ts";
import { t } from "../../locales/i18n.ts";
import { Dialog, FormDialog } from "../../ui/Dialog.tsx";
import { closeDialog, openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { showError } from "../../ui/toasts.ts";
import { RemoveDialog } from "./RemoveDialog.tsx";
import { renameTag } from "./retag.ts";
import { cssColor } from "./TagColors.tsx";
import { checkedTagName } from "./tag-name.ts";

const colors = () => [
  { label: t("Red"), color: { red: 0.85, green: 0.15, blue: 0.2 } },
  { label: t("Yellow"), color: { red: 0.8, green: 0.7, blue: 0 } },
  { label: t("Green"), color: { red: 0.15, green: 0.65, blue: 0.3 } },
  { label: t("Teal"), color: { red: 0, green: 0.65, blue: 0.7 } },
  { label: t("Blue"), color: { red: 0.2, green: 0.45, blue: 0.9 } },
  { label: t("Purple"), color: { red: 0.55, green: 0.3, blue: 0.85 } },
  { label: t("Pink"), color: { red: 0.9, green: 0.3, blue: 0.65 } },
  { label: t("Grey"), color: { red: 0.5, green: 0.5, blue: 0.5 } },
  { label: t("Default"), color: null },
];

export const openRename = (tag: string) => openDialog(<Rename tag={tag} />);
export const openColors = (tag: string) => openDialog(<Colors tag={tag} />);
export const openRemove = (tag: string) => openDialog(<RemoveDialog tag={tag} />);

function Rename({ tag }: { tag: string }) {
  const name = useSignal(tag);
  const merges = useTags().data?.some(
    (other) => other.tag !== tag && other.tag === name.value.trim().replace(/^#/, ""),
  );

  async function rename(): Promise<void> {
    const to = checkedTagName(name.value);
    if (to !== tag) await renameTag(tag, to, !!merges);
  }

  return (
    <FormDialog title={t("Rename #{tag}", { tag })} action={merges ? t("Merge") : t("Rename")} onSubmit={rename}>
      <Field label={t("New name")} value={name} required autofocus />
      <p class="hint">
        {t("It changes in every note and view, with the tags below it. The name of another tag merges the two.")}
      </p>
    </FormDialog>
  );
}

function Colors({ tag }: { tag: string }) {
  const current = useSettings()?.tagStyles.get(tagKey(tag))?.backgroundColor;
  return (
    <Dialog title={t("Colour of #{tag}", { tag })}>
      <div class="swatches">
        {colors().map(({ label, color }) => (
          <button
            key={label}
            type="button"
            aria-pressed={color?.red === current?.red && color?.blue === current?.blue}
            style={{ color: color ? cssColor(color) : "var(--accent)" }}
            onClick={() => patchTagStyle(tag, { backgroundColor: color }).then(closeDialog, showError)}
          >
            {label}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
