import type { Attachment } from "../../../worker/contract/attachments.ts";
import { embeddedIds } from "../../../worker/contract/files.ts";
import { attachmentName } from "../../../worker/contract/ids.ts";
import { call, isApiError } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { listDrafts } from "./drafts.ts";

/* Drafts are kept in the browser, so the core cannot know which files they hold. */

async function namesInDrafts(): Promise<Set<string>> {
  const names = new Set<string>();
  for (const { content, extras } of await listDrafts()) {
    for (const { name } of extras?.attachments ?? []) names.add(name);
    for (const id of embeddedIds(content)) names.add(attachmentName(id));
  }
  return names;
}

/** @throws Error that says so. */
export async function requireNoDraftHolds({ name, filename }: Attachment): Promise<void> {
  if (!(await namesInDrafts()).has(name)) return;
  throw new Error(t("“{filename}” is in a note that you have not saved yet. Remove it there first.", { filename }));
}

/** Takes the files that drafts hold out of the trash. One that is gone already, or is someone else's, is passed over. */
export async function restoreDraftFiles(): Promise<void> {
  for (const name of await namesInDrafts()) {
    if (await isInTrashOrGone(name)) await call("POST attachments/{id}:undelete", { name }).catch(unlessNotFound);
  }
}

/** The first of a draft's files that does not exist. The trash is no obstacle to attaching one, so those there come back. */
export async function findErased(attachments: Attachment[]): Promise<Attachment | undefined> {
  for (const attachment of attachments) {
    const isErased = await call("POST attachments/{id}:undelete", { name: attachment.name }).then(
      () => false,
      (error) => isApiError(error, "notFound"),
    );
    if (isErased) return attachment;
  }
  return undefined;
}

const isInTrashOrGone = (name: string) =>
  call("GET attachments/{id}", { name }).then(
    () => false,
    (error) => isApiError(error, "notFound"),
  );

function unlessNotFound(error: unknown): void {
  if (!isApiError(error, "notFound")) throw error;
}
