import "./file-grid.css";
import { useSignal } from "@preact/signals";
import { Download, FileText, Flame, LockKeyhole, Maximize2, Pencil, Trash2, Undo2 } from "lucide-preact";
import { useMemo } from "preact/hooks";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { kindOf } from "../../../worker/contract/files.ts";
import { restoreAttachment, trashUnusedAttachment, type useAttachments } from "../../api/attachments.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { confirmErase } from "../../notes/actions/confirm-erase.tsx";
import { downloadFile, FileLink, Player, Thumbnail } from "../../notes/attachments/Gallery.tsx";
import { requireNoDraftHolds } from "../../notes/drafts/draft-files.ts";
import { UnlockButton } from "../../notes/protection/Locked.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { Menu, type MenuItem } from "../../ui/Menu.tsx";
import { navigate } from "../../ui/router.ts";
import { actWithUndo } from "../../ui/toasts.ts";
import { freshMemory, VirtualList } from "../../ui/virtual/VirtualList.tsx";

export function FileGrid({ list }: { list: ReturnType<typeof useAttachments> }) {
  const memory = useMemo(freshMemory, []);
  const files = useMemo(
    () => new Map(list.data?.pages.flatMap((page) => page.attachments.map((file) => [file.name, file] as const))),
    [list.data],
  );
  const keys = useMemo(() => [...files.keys()], [files]);
  if (list.error) return <LoadError error={list.error} retry={list.refetch} />;
  return (
    <VirtualList
      keys={keys}
      memory={memory}
      minColumnWidth={window.innerWidth < 800 ? 160 : 230}
      renderItem={(name) => <FileCard file={files.get(name) as Attachment} />}
      onNearEnd={() => list.hasNextPage && !list.isFetching && list.fetchNextPage()}
    />
  );
}

function FileCard({ file }: { file: Attachment }) {
  const kind = kindOf(file.type);
  if (file.locked) return <LockedFile file={file} />;
  return (
    <div class="file-card card">
      <div class="file-preview">
        {kind === "image" ? <Thumbnail image={file} /> : kind === "other" ? <FileText /> : <Player media={file} />}
      </div>
      <div class="row">
        <FileLink file={file} />
        <Menu label={t("Actions for {filename}", { filename: file.filename })} items={() => fileActions(file)} />
      </div>
    </div>
  );
}

const LockedFile = ({ file }: { file: Attachment }) => (
  <div class="file-card card">
    <div class="file-preview">
      <LockKeyhole />
    </div>
    <div class="row locked-file">
      <span class="grow clip">{t("Locked file")}</span>
      <UnlockButton />
      <Menu label={t("Actions for {filename}", { filename: t("Locked file") })} items={() => fileActions(file)} />
    </div>
  </div>
);

function fileActions(file: Attachment): MenuItem[] {
  const trash = () => requireNoDraftHolds(file).then(() => trashUnusedAttachment(file));
  const restore = () => restoreAttachment(file);
  const ifReadable = (item: MenuItem) => (file.locked ? [] : [item]);
  const download = ifReadable({
    label: t("Download"),
    icon: Download,
    run: () => downloadFile(file),
  });
  if (file.deleteTime) {
    const erase = () =>
      requireNoDraftHolds(file).then(() =>
        call("DELETE attachments/{id}", { name: file.name, query: { erase: true } }),
      );
    return [
      { label: t("Restore"), icon: Undo2, run: () => actWithUndo(t("File restored"), restore, trash) },
      ...download,
      { label: t("Erase for good"), icon: Flame, danger: true, run: () => confirmErase(t("Erase this file?"), erase) },
    ];
  }
  const { memo } = file;
  return [
    ...(memo ? [{ label: t("Open its note"), icon: Maximize2, run: () => navigate(noteHref(memo)) }] : []),
    ...download,
    ...ifReadable({ label: t("Rename"), icon: Pencil, run: () => openDialog(<Rename file={file} />) }),
    { label: t("Delete"), icon: Trash2, danger: true, run: () => actWithUndo(t("File deleted"), trash, restore) },
  ];
}

function Rename({ file }: { file: Attachment }) {
  const filename = useSignal(file.filename);
  return (
    <FormDialog
      title={t("Rename file")}
      action={t("Save")}
      onSubmit={() => call("PATCH attachments/{id}", { name: file.name, body: { filename: filename.value.trim() } })}
    >
      <Field label={t("Name")} value={filename} required autofocus />
    </FormDialog>
  );
}
