import "./attributes.css";
import { ArrowUpRight, Pencil, Plus, Search, Trash2 } from "lucide-preact";
import { foldKey, SYNC_CONFLICT } from "../../../worker/contract/attribute-keys.ts";
import type { Attribute } from "../../../worker/contract/attributes.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { addAttribute, deleteAttribute } from "../../api/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { AttributeValues } from "../../notes/card/AttributeValues.tsx";
import type { Panel } from "../../notes/registries.ts";
import { Button } from "../../ui/Button.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { noteHref, searchHref } from "../../ui/href.ts";
import { Menu, type MenuItem } from "../../ui/Menu.tsx";
import { navigate } from "../../ui/router.ts";
import { actWithUndo } from "../../ui/toasts.ts";
import { AttributeDialog } from "./AttributeDialog.tsx";

export const panels = (): Panel[] => [
  { order: 30, id: "attributes", title: t("Attributes"), draw: (note) => <AttributeList note={note} /> },
];

function AttributeList({ note }: { note: Note }) {
  const attributes = note.attributes.filter(({ key }) => key !== SYNC_CONFLICT);
  const inherited = attributes.filter((attribute) => attribute.inherited);
  return (
    <>
      <Rows note={note} attributes={attributes.filter(({ inherited }) => !inherited)} />
      {inherited.length > 0 && <p class="hint attribute-heading">{t("Inherited")}</p>}
      <Rows note={note} attributes={inherited} />
      <Button variant="quiet" icon={Plus} onClick={() => openDialog(<AttributeDialog name={note.name} />)}>
        {t("Add an attribute")}
      </Button>
    </>
  );
}

const Rows = ({ note, attributes }: { note: Note; attributes: Attribute[] }) => (
  <ul class="attribute-list">
    {attributes.map((attribute) => (
      <li key={attribute.name}>
        <span class="hint">
          {signOf(attribute)}
          {attribute.key}
        </span>
        <span dir="auto">
          <AttributeValues attributes={[attribute]} />
          {attribute.inheritable && !attribute.inherited && <span class="hint"> · {t("handed down")}</span>}
        </span>
        <Menu label={t("Actions for {key}", { key: attribute.key })} items={() => actionsFor(note, attribute)} />
      </li>
    ))}
  </ul>
);

const signOf = ({ type }: Attribute) => (type === "LABEL" ? "#" : "~");

function actionsFor({ name }: Note, attribute: Attribute): MenuItem[] {
  const { key, value } = attribute;
  const query = signOf(attribute) + foldKey(key) + (value && `="${value}"`);
  const find = { label: t("Find notes with it"), icon: Search, run: () => navigate(searchHref(query)) };
  if (attribute.inherited) {
    const source = attribute.name.replace(/\/attributes\/.*/, "");
    return [{ label: t("Go to where it is set"), icon: ArrowUpRight, run: () => navigate(noteHref(source)) }, find];
  }
  const remove = () =>
    actWithUndo(
      t("“{key}” deleted", { key }),
      () => deleteAttribute(attribute),
      () => addAttribute(name, attribute),
    );
  return [
    { label: t("Change"), icon: Pencil, run: () => openDialog(<AttributeDialog name={name} attribute={attribute} />) },
    find,
    { label: t("Delete"), icon: Trash2, danger: true, run: remove },
  ];
}
