import { choosesTemplate, fieldKeyOf, foldKey, TEMPLATE, withKey } from "../../../contract/attribute-keys.ts";
import { Attribute, AttributeInput, AttributePatch, type KeyList } from "../../../contract/attributes.ts";
import { idOf } from "../../../contract/ids.ts";
import { validate } from "../../kernel/http/input.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { requireJob } from "../../kernel/jobs/jobs.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { type NewAttribute, ownAttributes } from "../../model/attributes/rows.ts";
import { templatesInTrash } from "../../model/attributes/templates.ts";
import { ownNote, readableNote } from "../../model/notes/in-path.ts";
import { findNote, type NoteRow, requireAnyNote } from "../../model/notes/rows.ts";
import { attributesOf, presentAttribute } from "../../model/present/attributes.ts";
import { trashedSubtree } from "../../model/trash/subtrees.ts";
import { changeAttributes, relationValue, requireAttribute, setValues } from "../../model/write/attributes.ts";
import { startFieldChange } from "../fields/start.ts";
import { stayingEnabled } from "../scripts/enabled.ts";
import { uncheckedTemplates } from "../trash/hidden-use.ts";
import { finishCopying } from "../tree/duplicate.ts";
import { fillFromTemplate } from "../tree/template.ts";

const MAX_LISTED_KEYS = 500;

const list = (call: Call<"{id}">) => ({ attributes: attributesOf(call.sql, readableNote(call), call.actor) });
const reply = (call: Call<"{id}">, uid: string) =>
  presentAttribute(call.sql, ownNote(call), requireAttribute(call.sql, ownNote(call), uid));

export const attributeRoutes = [
  route("GET memos/{id}/attributes", list),
  route("POST memos/{id}/attributes", async (call) => {
    const uid = call.write((transaction) =>
      store(transaction, ownNote(call), { ...call.body, uid: transaction.newId() }),
    );
    await finishCopying(call);
    return reply(call, uid);
  }),
  route("POST memos/{id}/attributes:set", (call) => {
    const { type, key, values } = call.body;
    call.write((transaction) => {
      const note = ownNote(call);
      const wanted = type === "RELATION" && choosesTemplate(key) ? values.slice(-1) : values;
      const stored = wanted.map((value) => (type === "LABEL" ? value : relationValue(call.sql, note, value)));
      stayingEnabled(transaction, note, () => setValues(transaction, note, { type, key, values: stored }));
      return null;
    });
    return list(call);
  }),
  route("GET memos/{id}/attributes/{attribute}", (call) => reply(call, call.params.attribute)),
  route("PATCH memos/{id}/attributes/{attribute}", async (call) => {
    const mask = maskOf(call, Attribute);
    const fields = AttributePatch.keyof().options.filter((field) => mask.has(field));
    const uid = call.write((transaction) => {
      const note = ownNote(call);
      const before = requireAttribute(call.sql, note, call.params.attribute);
      const changed = { ...before, ...Object.fromEntries(fields.map((field) => [field, call.body[field]])) };
      const after = { ...validate(AttributeInput, changed), uid: before.uid };
      const from = fieldKeyOf(before);
      const to = fieldKeyOf(after);
      if (!from || !to || from === to) return store(transaction, note, after);
      return startFieldChange(transaction, call.actor, note, { before, after, rename: { from, to, choices: [] } });
    });
    // The write gives a job's id where it has renamed a field.
    if (uid !== call.params.attribute) await call.jobs.run(requireJob(call.sql, call.actor, uid).id);
    await finishCopying(call);
    return reply(call, call.params.attribute);
  }),
  route("DELETE memos/{id}/attributes/{attribute}", (call) => {
    call.write((transaction) => {
      const note = ownNote(call);
      const drop = [requireAttribute(call.sql, note, call.params.attribute)];
      stayingEnabled(transaction, note, () => changeAttributes(transaction, note, { drop }));
      return null;
    });
    return {};
  }),
  route("GET trash/templates", ({ sql, actor, query }) => {
    const top = query.memo ? requireAnyNote(sql, actor, idOf(query.memo)) : undefined;
    const erasedIds = top && trashedSubtree(sql, top.id).map(({ id }) => id);
    return {
      templates: templatesInTrash(sql, actor.id, erasedIds),
      unchecked: uncheckedTemplates(sql, actor.id, erasedIds),
    };
  }),
  route("GET attributeKeys", ({ sql, actor }) => ({
    keys: sql.all<KeyList["keys"][number]>(
      // DISTINCT would read every attribute. This steps from one key to the next.
      `WITH RECURSIVE keys (folded_key) AS (
           SELECT (SELECT folded_key FROM attributes ORDER BY folded_key LIMIT 1) UNION ALL
           SELECT (SELECT folded_key FROM attributes WHERE folded_key > keys.folded_key ORDER BY folded_key LIMIT 1)
           FROM keys WHERE folded_key IS NOT NULL)
         SELECT type, key FROM (
           SELECT type, (SELECT key FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
             WHERE a.folded_key = used.folded_key AND a.type = used.type AND n.author_id = ?) AS key
           FROM (SELECT folded_key, column1 AS type FROM keys CROSS JOIN (VALUES ('LABEL'), ('RELATION'))) used)
         WHERE key IS NOT NULL LIMIT ?`,
      [actor.id, MAX_LISTED_KEYS],
    ),
  })),
];

function store(transaction: Transaction, note: NoteRow, attribute: NewAttribute): string {
  const { sql } = transaction;
  const isRelation = attribute.type === "RELATION";
  const value = isRelation ? relationValue(sql, note, attribute.value) : attribute.value;
  const drop = isRelation && choosesTemplate(attribute.key) ? othersLike(sql, note, attribute) : [];
  stayingEnabled(transaction, note, () =>
    changeAttributes(transaction, note, { put: [{ ...attribute, value }], drop }),
  );
  const template =
    isRelation && foldKey(attribute.key) === TEMPLATE && findNote(sql, { id: note.authorId }, idOf(value));
  if (template) fillFromTemplate(transaction, note, template);
  return attribute.uid;
}

const othersLike = (sql: Sql, note: NoteRow, { uid, type, key }: NewAttribute) =>
  withKey(ownAttributes(sql, note.id), key).filter((row) => row.type === type && row.uid !== uid);
