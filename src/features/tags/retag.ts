import type { RenamedSearch } from "../../../worker/contract/tags.ts";
import { call } from "../../api/client.ts";
import { plural } from "../../locales/i18n.ts";
import { finishJob, IN_BACKGROUND } from "../../ui/jobs.tsx";
import { route, setParams } from "../../ui/router.ts";
import { offerUndo, trackAct } from "../../ui/toasts.ts";

/** The search in the address, and what a rename makes of it. */
interface AddressChange {
  before: RenamedSearch;
  after: RenamedSearch;
}

/** Resolves once the job has started, so that its dialog can show a refusal. */
export async function removeTag(tag: string, keepWords: boolean): Promise<void> {
  const job = await call("POST tags:remove", { query: IN_BACKGROUND, body: { tag, keepWords } });
  const undo = async () => finishJob(await call("POST jobs/{id}:undo", { name: job.name, query: IN_BACKGROUND }));
  const describe = (count: number) => plural(count, "Tag removed from {count} note", "Tag removed from {count} notes");
  trackAct(finishJob(job).then(({ done }) => offerUndo(describe(done), undo)));
}

/** Resolves once the job has started, so that its dialog can show a refusal. */
export async function renameTag(from: string, to: string, isMerge: boolean): Promise<void> {
  const address = await previewAddress(from, to);
  const job = await call("POST tags:rename", { query: IN_BACKGROUND, body: { from, to } });
  changeAddress(address);

  async function undo(): Promise<void> {
    // Another page of the new tag may be open by now. After a merge, that page has notes of its own.
    const isUnmoved = isOpen(address.after) && !isOpen(address.before);
    const back =
      isUnmoved || isMerge ? { before: address.after, after: address.before } : await previewAddress(to, from);
    const undoing = await call("POST jobs/{id}:undo", { name: job.name, query: IN_BACKGROUND });
    changeAddress(back);
    await finishJob(undoing);
  }

  const describe = (count: number) => plural(count, "Tag renamed in {count} note", "Tag renamed in {count} notes");
  trackAct(finishJob(job).then(({ done }) => offerUndo(describe(done), undo)));
}

function openSearch(): RenamedSearch {
  const { params } = route.value;
  return { q: params.get("q") ?? "", filter: params.get("filter") ?? "" };
}

const isOpen = ({ q, filter }: RenamedSearch) => q === openSearch().q && filter === openSearch().filter;

async function previewAddress(from: string, to: string): Promise<AddressChange> {
  const before = openSearch();
  if (!before.q && !before.filter) return { before, after: before };
  return { before, after: await call("GET tags:previewRename", { query: { from, to, ...before } }) };
}

function changeAddress({ before, after }: AddressChange): void {
  if (isOpen(before) && !isOpen(after)) setParams(after, { replace: true });
}
