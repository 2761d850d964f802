import { fieldKeyOf } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { route } from "../../kernel/http/route.ts";
import { requireJob, setJobState } from "../../kernel/jobs/jobs.ts";
import { ownNote } from "../../model/notes/in-path.ts";
import { requireAttribute } from "../../model/write/attributes.ts";
import { replyWithJob } from "../jobs/routes.ts";
import { fieldJob, undoEncryptedPart } from "./job.ts";
import { startFieldChange } from "./start.ts";

export const fieldRoutes = [
  route("POST memos/{id}/attributes/{attribute}:changeField", (call) => {
    const { renamedChoices, ...fields } = call.body;
    const uid = call.write((transaction) => {
      const note = ownNote(call);
      const before = requireAttribute(call.sql, note, call.params.attribute);
      const after = { ...before, ...fields };
      const from = fieldKeyOf(before);
      const to = fieldKeyOf(after);
      if (!from || !to)
        throw new ApiError("invalid", message("field.bad-key", 'A field is a label whose key is "field:" and a name.'));
      return startFieldChange(transaction, call.actor, note, {
        before,
        after,
        rename: { from, to, choices: renamedChoices },
      });
    });
    return replyWithJob(call, uid);
  }),
  route("POST fieldChanges/{id}:undo", (call) => {
    call.write((transaction) => {
      const job = requireJob(call.sql, call.actor, call.params.id);
      if (job.kind !== fieldJob.name)
        throw new ApiError("invalid", message("field.other-job", "This job did not change a field."));
      undoEncryptedPart(transaction, job);
      if (job.state !== "UNDONE") setJobState(call.sql, job.id, "UNDOING");
      return null;
    });
    return replyWithJob(call, call.params.id);
  }),
];
