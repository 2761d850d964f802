import { ListTree } from "lucide-preact";
import { setValues } from "../../api/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../../ui/Button.tsx";
import { noteHref } from "../../ui/href.ts";
import { showsTree } from "../../ui/page/drawer.ts";
import { Page } from "../../ui/page/Page.tsx";
import { navigate, route, searchInAddress, setParams } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";
import { useScrollMemory } from "../../ui/use-scroll-memory.ts";
import { SearchBox } from "../search/SearchBox.tsx";
import { saveSearchInTree } from "../views/save-search.ts";
import { Collection } from "./Collection.tsx";
import { readSettings } from "./collection.ts";

/** A search as a collection. The address holds it all, until it is saved as a note. */
export function SearchCollection() {
  const { params } = route.value;
  const q = params.get("q")?.trim() ?? "";
  const settings = readSettings((key) => params.get(key), { viewType: "table" });
  useScrollMemory();

  async function save(): Promise<void> {
    const { name } = await saveSearchInTree(q, [settings.sortBy, settings.groupBy, settings.dateBy]);
    for (const [key, value] of Object.entries(settings)) if (value) await setValues(name, key, [value]);
    showsTree.value = true;
    navigate(noteHref(name));
  }

  return (
    <Page title={t("Search|noun")} documentTitle={searchInAddress()} hideTitle back bar={<SearchBox withFilters />}>
      <Collection
        title={t("Results")}
        members={{ q }}
        settings={settings}
        change={(key, value) => setParams({ [key]: value }, { replace: true })}
        fields={[]}
        actions={
          <IconButton
            icon={ListTree}
            label={t("Save this search in the tree")}
            disabled={!q}
            onClick={() => save().catch(showError)}
          />
        }
      />
    </Page>
  );
}
