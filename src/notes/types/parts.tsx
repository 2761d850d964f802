import "./note-types.css";
import { Download, Paperclip } from "lucide-preact";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import { kindOf } from "../../../worker/contract/files.ts";
import { asMarkdown } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { fileUrl } from "../../api/attachments.ts";
import { patchNote } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { pickFiles } from "../../ui/pick-files.ts";
import { Select } from "../../ui/Select.tsx";
import { showError } from "../../ui/toasts.ts";
import { useRested } from "../../ui/use-rested.ts";
import { startUploads } from "../drafts/uploads.ts";
import { Markdown } from "../text/Markdown.tsx";
import { knownLanguage, LANGUAGES } from "./languages.ts";
import { saveSvg } from "./save-svg.ts";

const PREVIEW_DELAY = 300;

export function LanguageChoice({ note: { name, language } }: { note: Note }) {
  const value = knownLanguage(language) ?? language;
  const options = { "": t("Plain text"), ...(value && { [value]: value }), ...LANGUAGES };
  return (
    <div class="note-tools">
      <Select<string>
        label={t("Language|of-code")}
        value={value}
        options={options}
        onChange={(language) => patchNote(name, { language })}
      />
    </div>
  );
}

export function DiagramPreview({ note }: { note: Note }) {
  const content = useRested(note.content, PREVIEW_DELAY);
  return (
    <section class="diagram-preview" aria-label={t("Preview")}>
      {content.trim() && <Markdown content={asMarkdown({ ...note, content })} />}
    </section>
  );
}

export function SaveDiagram({ note }: { note: Note }) {
  async function save(): Promise<void> {
    const { svg } = await (await import("../markdown/rich/diagram.ts")).drawSvg(note.content);
    saveSvg(note, svg);
  }
  return (
    <div class="note-tools">
      <Button icon={Download} disabled={!note.content.trim()} onClick={() => save().catch(showError)}>
        {t("Save as SVG")}
      </Button>
    </div>
  );
}

/** The gallery above it lists the file. A picture is shown at full width in its place. */
export function FileView({ note }: { note: Note }) {
  const [file, ...others] = note.attachments;
  if (file)
    return kindOf(file.type) === "image" && others.length === 0 ? (
      <img class="file-picture" src={fileUrl(file)} alt={file.filename} />
    ) : null;
  function attach(files: File[]): void {
    const [first] = startUploads(files, { memo: note.name, protected: note.protected });
    if (first && !note.title) patchNote(note.name, { title: first.filename }).catch(showError);
  }
  return (
    <div class="note-tools">
      <Button icon={Paperclip} disabled={isReadOnly(note)} onClick={() => pickFiles(attach, {})}>
        {t("Choose a file")}
      </Button>
    </div>
  );
}
