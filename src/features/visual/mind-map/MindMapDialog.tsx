import type { Note } from "../../../../worker/contract/notes.ts";
import { useNote } from "../../../api/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { TextOf } from "../../../notes/markdown/TextOf.tsx";
import { Dialog } from "../../../ui/Dialog.tsx";
import { openDialog } from "../../../ui/dialogs.ts";
import { NoteScope } from "../parts.tsx";
import { MindMap, useOutline } from "./MindMap.tsx";
import { howToBranch } from "./MindMapView.tsx";

export const openMindMap = (note: Note) => openDialog(<MindMapDialog opened={note} />);

function MindMapDialog({ opened }: { opened: Note }) {
  // In the tree and in collections, a note comes without its text.
  const { data: note = opened } = useNote(opened.name);
  const outline = useOutline(note);
  return (
    <Dialog title={t("Mind map")} wide>
      <NoteScope note={note} class="visual">
        {outline.root.children.length > 0 ? (
          <TextOf note={note}>
            <MindMap note={note} outline={outline} />
          </TextOf>
        ) : (
          <p>
            {t("This note has no headings or lists.")} {howToBranch()}
          </p>
        )}
      </NoteScope>
    </Dialog>
  );
}
