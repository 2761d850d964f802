import { useSignal } from "@preact/signals";
import { Trash2 } from "lucide-preact";
import type { Attribute } from "../../../../worker/contract/attributes.ts";
import { MAX_KEY_LENGTH, MAX_TITLE_LENGTH } from "../../../../worker/contract/limits.ts";
import type { Note } from "../../../../worker/contract/notes.ts";
import { addAttribute, deleteAttribute, patchAttribute, useAttributeKeys } from "../../../api/attributes.ts";
import { call } from "../../../api/client.ts";
import { addNote } from "../../../api/tree.ts";
import { t } from "../../../locales/i18n.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { Button } from "../../../ui/Button.tsx";
import { FormDialog } from "../../../ui/Dialog.tsx";
import { closeDialog } from "../../../ui/dialogs.ts";
import { Field } from "../../../ui/Field.tsx";
import { actWithUndo, changedSince, offerUndo } from "../../../ui/toasts.ts";

export const deleteRelation = (from: Note, relation: Attribute) =>
  actWithUndo(
    t("“{key}” deleted", { key: relation.key }),
    () => deleteAttribute(relation),
    () => addAttribute(from.name, relation),
  );

/** Names a new relation, or renames `relation`. */
export function RelationDialog({ from, to, relation }: { from: Note; to: Note; relation?: Attribute }) {
  const typed = useSignal(relation?.key ?? "");
  const used = useAttributeKeys().filter(({ type }) => type === "RELATION");

  async function save(): Promise<void> {
    const key = typed.value.trim().replace(/^~\s*/, "");
    if (!key) throw new Error(t("Give the relation a name, such as “part of”."));
    if (!relation) {
      const added = await addAttribute(from.name, { type: "RELATION", key, value: to.name, inheritable: false });
      offerUndo(t("Relation added"), () => deleteAttribute(added));
    } else if (key !== relation.key) {
      await patchAttribute(relation, { key });
      offerUndo(t("Relation renamed"), async () => {
        if ((await call("GET memos/{id}/attributes/{attribute}", { name: relation.name })).key !== key)
          throw changedSince();
        await patchAttribute(relation, { key: relation.key });
      });
    }
  }

  function remove(): void {
    closeDialog();
    if (relation) deleteRelation(from, relation);
  }

  return (
    <FormDialog title={relation ? t("Relation") : t("New relation")} action={t("Save")} onSubmit={save}>
      <p>{t("From “{source}” to “{target}”", { source: labelOf(from), target: labelOf(to) })}</p>
      <Field label={t("Name")} value={typed} list="relation-keys" maxLength={MAX_KEY_LENGTH} required autofocus />
      <datalist id="relation-keys">
        {used.map(({ key }) => (
          <option key={key} value={key} />
        ))}
      </datalist>
      {relation && (
        <div>
          <Button variant="danger" icon={Trash2} onClick={remove}>
            {t("Delete the relation")}
          </Button>
        </div>
      )}
    </FormDialog>
  );
}

/** The new note goes below the map, if that is in the tree, and is protected if the map is. */
export function NewBoxDialog({ map, onCreate }: { map: Note; onCreate(note: Note): unknown }) {
  const title = useSignal("");
  const fileUnder = map.placements.length > 0 ? map.name : undefined;
  const create = async () =>
    void onCreate(await addNote({ title: title.value.trim(), protected: map.protected }, { fileUnder }));
  return (
    <FormDialog title={t("New note")} action={t("Create")} onSubmit={create}>
      <Field label={t("Title")} value={title} maxLength={MAX_TITLE_LENGTH} required autofocus />
    </FormDialog>
  );
}
