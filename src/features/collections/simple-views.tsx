import { kindOf } from "../../../worker/contract/files.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { fileUrl } from "../../api/attachments.ts";
import { useMembers } from "../../api/tree.ts";
import { colorOf, labelOf } from "../../notes/model/label.ts";
import { sorted, type ViewProps } from "./collection.ts";
import { ListEnd, MemberLink } from "./parts.tsx";

function Snippet({ note }: { note: Note }) {
  const text = note.snippet.startsWith(labelOf(note)) ? note.snippet.slice(labelOf(note).length) : note.snippet;
  return (
    <span class="member-snippet hint" dir="auto">
      {text}
    </span>
  );
}

export function ListView({ members, settings }: ViewProps) {
  const { query, notes } = useMembers(sorted(members, settings));
  return (
    <>
      {notes.length > 0 && (
        <ul class="member-list card">
          {notes.map((note) => (
            <li key={note.name}>
              <MemberLink note={note} parent={members.parent}>
                <Snippet note={note} />
              </MemberLink>
            </li>
          ))}
        </ul>
      )}
      <ListEnd query={query} count={notes.length} />
    </>
  );
}

export function GridView({ members, settings }: ViewProps) {
  const { query, notes } = useMembers(sorted(members, settings));
  return (
    <>
      <ul class="member-grid">
        {notes.map((note) => {
          const cover = note.attachments.find(({ type }) => kindOf(type) === "image");
          return (
            <li key={note.name} class="card member-card" style={{ "--note-color": colorOf(note) }}>
              <MemberLink note={note} parent={members.parent}>
                <Snippet note={note} />
                {cover && <img src={fileUrl(cover, "thumbnail")} alt="" loading="lazy" />}
              </MemberLink>
            </li>
          );
        })}
      </ul>
      <ListEnd query={query} count={notes.length} />
    </>
  );
}
