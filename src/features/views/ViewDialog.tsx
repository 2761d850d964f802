import { useSignal } from "@preact/signals";
import { filterFor, searchIn } from "../../../worker/contract/view-filter.ts";
import type { saveView } from "../../api/views.ts";
import { t } from "../../locales/i18n.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { SelectField } from "../../ui/SelectField.tsx";
import { orderInAddress, orderLabels, viewOrderOf } from "../search/orders.ts";
import { saveViewOrNote } from "./save-search.ts";

export type ViewDraft = Parameters<typeof saveView>[0];

export function ViewDialog({ view }: { view: ViewDraft }) {
  const search = searchIn(view.filter);
  const title = useSignal(view.title.slice(0, 200));
  const language = useSignal(search === undefined ? "cel" : "search");
  const text = useSignal(search ?? view.filter);
  const order = useSignal(orderInAddress(view.orderBy));
  const isSearch = language.value === "search";
  const save = () =>
    saveViewOrNote({
      name: view.name,
      title: title.value,
      filter: isSearch ? filterFor(text.value.trim()) : text.value,
      orderBy: viewOrderOf(order.value),
    });
  return (
    <FormDialog title={view.name ? t("Edit view") : t("Save as view")} action={t("Save")} onSubmit={save}>
      <Field label={t("Name")} value={title} maxLength={200} required autofocus />
      <Field
        label={isSearch ? t("Search|noun") : t("Filter")}
        value={text}
        placeholder={isSearch ? "" : "pinned && has_link"}
        required
      />
      <SelectField<string>
        label={t("Written as")}
        value={language}
        options={{ search: t("Written as a search"), cel: t("Written as a Memos filter (CEL)") }}
      />
      <SelectField<string> label={t("Order")} value={order} options={orderLabels()} />
    </FormDialog>
  );
}
