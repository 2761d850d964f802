import { Paperclip } from "lucide-preact";
import { useAttachments } from "../../api/attachments.ts";
import { t } from "../../locales/i18n.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { href } from "../../ui/href.ts";
import { Page } from "../../ui/page/Page.tsx";
import { navigate, route } from "../../ui/router.ts";
import { Select } from "../../ui/Select.tsx";
import { SearchBox } from "../search/SearchBox.tsx";
import { FileGrid } from "./FileGrid.tsx";

const ofType = (...types: string[]) => types.map((type) => `mime_type.startsWith("${type}/")`).join(" || ");

const FILTERS: Record<string, string> = {
  all: "true",
  images: ofType("image"),
  videos: ofType("video"),
  audio: ofType("audio"),
  documents: `!(${ofType("image", "video", "audio")})`,
  unused: "unused",
};

export function FilesPage() {
  const { params } = route.value;
  const q = params.get("q")?.trim() ?? "";
  const kind = Object.keys(FILTERS).find((known) => known === params.get("kind")) ?? "all";
  const list = useAttachments({ filter: `(${FILTERS[kind]}) && filename.contains(${JSON.stringify(q)})` });
  const options = {
    all: t("All files"),
    images: t("Images"),
    videos: t("Videos"),
    audio: t("Audio"),
    documents: t("Documents"),
    unused: t("Unused files"),
  };
  return (
    <Page title={t("Files")} wide bar={<SearchBox label={t("Search files")} placeholder={t("Search by name")} />}>
      <div class="row">
        <Select<string>
          label={t("Show")}
          value={kind}
          options={options}
          onChange={(kind) => navigate(href("/files", { q, kind }))}
        />
        {kind === "unused" && <p class="hint">{t("No saved note has these. A draft may.")}</p>}
      </div>
      <FileGrid key={kind + q} list={list} />
      {list.data?.pages[0]?.attachments.length === 0 && (
        <EmptyState icon={Paperclip} title={q || kind !== "all" ? t("No file matches") : t("No files yet")}>
          <p>{t("Paste or drop a file into a note, or use the paper clip.")}</p>
        </EmptyState>
      )}
    </Page>
  );
}
