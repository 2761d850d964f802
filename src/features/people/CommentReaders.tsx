import type { Note, Visibility } from "../../../worker/contract/notes.ts";
import { patchNote, useNote } from "../../api/notes.ts";
import { isMine } from "../../api/session.ts";
import { showError } from "../../ui/toasts.ts";
import { AudienceBadge, VisibilityMenu } from "./visibility.tsx";

/** Who reads a comment, where that is or can be fewer people than read its note. Its author can change it. */
export function CommentReaders({ comment, topicName }: { comment: Note; topicName: string }) {
  const topic = useNote(topicName).data;
  const isNarrower = !!topic && comment.visibility !== topic.visibility;
  if (!topic || comment.state !== "NORMAL") return null;
  if (!isMine(comment)) return isNarrower ? <AudienceBadge visibility={comment.visibility} /> : null;
  if (!isNarrower && topic.visibility !== "PUBLIC") return null;
  const choices: Visibility[] = topic.visibility === "PUBLIC" ? ["PROTECTED", "PUBLIC"] : ["PROTECTED"];
  const choose = (visibility: Visibility) => patchNote(comment.name, { visibility }).catch(showError);
  return <VisibilityMenu value={comment.visibility} choices={choices} onChange={choose} />;
}
