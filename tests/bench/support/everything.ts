import { insertRevision } from "../../../worker/core/model/revisions/keep.ts";
import { changeAttributes } from "../../../worker/core/model/write/attributes.ts";
import { createConnector } from "./connect.ts";

/** Gives a way to add notes that are filed and linked. One in five also has a label, and one in ten a revision. */
export function createEverything() {
  const connect = createConnector();
  return (transaction, owner, fields) => {
    const note = connect(transaction, owner, fields);
    const label = { uid: "s", type: "LABEL", key: "status", value: note.id % 3 ? "done" : "open", inheritable: false };
    if (note.id % 5 === 0) changeAttributes(transaction, note, { put: [label] });
    const times = { createTime: fields.createTime, endTime: fields.createTime, reviewTime: null };
    if (note.id % 10 === 1)
      insertRevision(transaction, note.id, { uid: `r${note.id}`, title: "", content: fields.content, ...times });
  };
}
