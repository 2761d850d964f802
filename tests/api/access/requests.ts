import { idOf } from "../../../worker/contract/ids.ts";

/** For each route, the requests by which it could show or change the author's notes. */

const at = (path, body) => (context) => [[path(context), body?.(context)]];
const onNote = (suffix = "", body = undefined) => at(({ note }) => note.name + suffix, body && (() => body));
const fixed = (path, body) => () => [[path, body]];
const each =
  (...makers) =>
  (context) =>
    makers.flatMap((make) => make(context));
const inEveryState = (path) =>
  each(...["NORMAL", "ARCHIVED", "DELETED"].map((state) => fixed(`${path}state=${state}`)));
const view = (collection, body) =>
  at(({ view }) => `users/author/${collection}/${idOf(view.name)}`, body && (() => body));
const viewRoutes = (collection) => ({
  [`GET users/{username}/${collection}`]: fixed(`users/author/${collection}`),
  [`POST users/{username}/${collection}`]: fixed(`users/author/${collection}`, { title: "t", filter: "pinned" }),
  [`GET users/{username}/${collection}/{id}`]: view(collection),
  [`PATCH users/{username}/${collection}/{id}`]: view(collection, { title: "changed" }),
  [`DELETE users/{username}/${collection}/{id}`]: view(collection),
});
const jobRoutes = (collection, job) => ({
  [`GET ${collection}/{id}`]: at((context) => context[job].name),
  [`POST ${collection}/{id}:cancel`]: at((context) => `${context[job].name}:cancel`),
  [`POST ${collection}/{id}:undo`]: at((context) => `${context[job].name}:undo`),
});
const onWebhook = (suffix = "", body = undefined) => at(({ webhook }) => webhook.name + suffix, body && (() => body));
/** These would change who is walking, and have tests of their own. */
const changesTheCaller = () => [];
const CREDENTIALS = { idpName: "identity-providers/none", code: "c", redirectUri: "r" };

export const REQUESTS = {
  "GET memos": each(
    inEveryState("memos?"),
    fixed("memos?scope=SHARED"),
    fixed('memos?filter=creator=="users/author"'),
    fixed('memos?filter=visibility=="PRIVATE"||true'),
    at(({ note, comment }) => `memos?among=${note.name},${comment.name}`),
  ),
  "POST memos": each(
    at(
      () => "memos",
      ({ file }) => ({ attachments: [file] }),
    ),
    at(
      () => "memos",
      ({ note }) => ({ relations: [{ relatedMemo: note }] }),
    ),
    at(
      () => "memos",
      ({ note, file }) => ({ content: `[a](${note.name}) ![](file/${file.name})`, visibility: "PUBLIC" }),
    ),
    at(
      ({ note }) => `memos?template=${note.name}`,
      () => ({}),
    ),
    at(
      ({ note }) => `memos?fileUnder=${note.name}`,
      () => ({}),
    ),
  ),
  "GET memos/{id}": each(
    onNote(),
    at(({ comment }) => comment.name),
  ),
  "PATCH memos/{id}": each(onNote("", { pinned: true }), onNote("", { attachments: [], content: "changed" })),
  "DELETE memos/{id}": each(onNote("?erase=true"), onNote()),
  "POST memos/{id}:undelete": onNote(":undelete"),
  "POST memos/{id}:setTask": onNote(":setTask", { index: 0, checked: true }),
  "POST memos:batch": at(
    () => "memos:batch",
    ({ note }) => ({ names: [note.name], action: "ADD_TAG", tag: "added" }),
  ),
  "GET memos/{id}/revisions": onNote("/revisions"),
  "GET memos/{id}/revisions/{revision}": at(({ revision }) => revision.name),
  "DELETE memos/{id}/revisions/{revision}": at(({ revision }) => revision.name),
  "POST memos/{id}/revisions/{revision}:restore": at(({ revision }) => `${revision.name}:restore`),
  "GET search": each(
    inEveryState("search?q=word&"),
    fixed("search?q=is:archived"),
    fixed("search?q=kindred&orderBy=relevance"),
  ),
  "GET search:suggest": at(({ word }) => `search:suggest?scope=SHARED&q=${word.replace("word", "wrod")}`),
  "GET memos:random": fixed("memos:random"),
  "GET activity": fixed("activity?month=2026-03"),
  "GET tags": fixed("tags"),
  "GET tags:previewRename": at(({ word }) => `tags:previewRename?from=${word}&to=renamed&q=other`),
  "GET tags:previewRemove": at(({ word }) => `tags:previewRemove?tag=${word}`),
  "POST tags:rename": at(
    () => "tags:rename",
    ({ word }) => ({ from: word, to: "renamed" }),
  ),
  "POST tags:remove": at(
    () => "tags:remove",
    ({ word }) => ({ tag: word }),
  ),
  ...viewRoutes("shortcuts"),
  ...viewRoutes("views"),

  "GET memos/{id}/placements": onNote("/placements"),
  "POST memos/{id}/placements": onNote("/placements", { parent: "root" }),
  "PATCH memos/{id}/placements/{placement}": at(
    ({ placement }) => placement.name,
    () => ({ position: "a5" }),
  ),
  "DELETE memos/{id}/placements/{placement}": at(({ placement }) => placement.name),
  "GET memos/{id}/paths": onNote("/paths"),
  "POST memos/{id}/children:sort": each(
    onNote("/children:sort", { by: "TITLE" }),
    fixed("memos/root/children:sort", { by: "TITLE" }),
  ),
  "POST memos/{id}:run": onNote(":run", {}),
  "POST memos/{id}:call": at(
    ({ note }) => `${note.name}:call`,
    () => ({ method: "search" }),
  ),
  "GET memos/{id}/script": onNote("/script"),
  "PATCH memos/{id}/script": onNote("/script", { enabled: true }),
  "GET scripts": fixed("scripts"),
  "POST scripts:runDue": fixed("scripts:runDue"),
  "POST memos/{id}:duplicate": onNote(":duplicate", {}),
  "GET memos/{id}/attributes": onNote("/attributes"),
  "POST memos/{id}/attributes": onNote("/attributes", { key: "added" }),
  "POST memos/{id}/attributes:set": onNote("/attributes:set", { key: "set", values: ["1"] }),
  "GET memos/{id}/attributes/{attribute}": at(({ attribute }) => attribute.name),
  "PATCH memos/{id}/attributes/{attribute}": at(
    ({ attribute }) => attribute.name,
    () => ({ key: "changed" }),
  ),
  "DELETE memos/{id}/attributes/{attribute}": at(({ attribute }) => attribute.name),
  "POST memos/{id}/attributes/{attribute}:changeField": at(
    ({ attribute }) => `${attribute.name}:changeField`,
    () => ({ key: "field:Renamed", value: "text" }),
  ),
  "POST fieldChanges/{id}:undo": at(({ job }) => `fieldChanges/${idOf(job.name)}:undo`),
  "GET attributeKeys": fixed("attributeKeys"),
  "GET memos/{id}/relations": each(
    onNote("/relations"),
    at(({ comment }) => `${comment.name}/relations`),
  ),
  "PATCH memos/{id}/relations": onNote("/relations", { relations: [] }),
  "GET memos/{id}/backlinks": onNote("/backlinks"),
  "GET memos/{id}/similar": onNote("/similar"),
  "GET memos/{id}/neighbours": onNote("/neighbours"),
  "POST links:resolve": at(
    () => "links:resolve",
    ({ word }) => ({ targets: [word], creator: "users/author" }),
  ),
  "GET links:suggest": each(fixed("links:suggest?q=p"), fixed("links:suggest")),
  "GET memos/{id}/children": each(onNote("/children"), onNote("/children?sortBy=title"), fixed("memos/root/children")),
  "GET collection": each(
    fixed("collection"),
    fixed("collection?sortBy=%23status"),
    at(({ note }) => `collection?parent=${note.name}`),
  ),
  "GET collection:groups": each(
    fixed("collection:groups?groupBy=status"),
    at(({ note }) => `collection:groups?groupBy=status&parent=${note.name}`),
    at(({ note }) => `collection:groups?groupBy=inheritedword&parent=${note.name}`),
  ),
  "GET journal/{date}": fixed("journal/2026-03-04"),
  "POST journal/{date}": fixed("journal/2026-03-04"),

  "GET attachments": each(fixed("attachments"), fixed("attachments?state=DELETED")),
  "GET attachments/{id}": at(({ file }) => file.name),
  "PATCH attachments/{id}": at(
    ({ file }) => file.name,
    () => ({ filename: "changed.png" }),
  ),
  "DELETE attachments/{id}": at(({ file }) => `${file.name}?erase=true`),
  "POST attachments:batchDelete": at(
    () => "attachments:batchDelete",
    ({ file }) => ({ names: [file.name] }),
  ),
  "POST attachments/{id}:undelete": at(({ file }) => `${file.name}:undelete`),
  "GET memos/{id}/attachments": onNote("/attachments"),
  "PATCH memos/{id}/attachments": onNote("/attachments", { attachments: [] }),
  "POST attachments": at(
    () => "attachments",
    ({ note }) => ({ filename: "a.txt", memo: note.name }),
  ),
  "POST attachments:upload": at(
    ({ note }) => `attachments:upload?filename=a.txt&memo=${note.name}`,
    () => ({}),
  ),
  "GET attachments/{id}/progress": at(({ file }) => `${file.name}/progress`),
  "GET /file/attachments/{id}": each(
    ...["", "?thumbnail=true", "?showDeleted=true"].map((query) => at(({ file }) => `/file/${file.name}${query}`)),
  ),
  "GET /file/attachments/{id}/{filename}": at(({ file }) => `/file/${file.name}/any.png`),

  "GET memos/{id}/comments": onNote("/comments"),
  "POST memos/{id}/comments": each(
    onNote("/comments", { content: "hello" }),
    at(
      ({ comment }) => `${comment.name}/comments`,
      () => ({}),
    ),
  ),
  "GET memos/{id}/reactions": onNote("/reactions"),
  "POST memos/{id}/reactions": onNote("/reactions", { reaction: { reactionType: "👍" } }),
  "DELETE memos/{id}/reactions/{reaction}": at(({ reaction }) => reaction.name),
  "GET users/{username}/notifications": each(
    fixed("users/author/notifications"),
    at(({ me }) => `users/${me}/notifications`),
  ),
  "POST users/{username}/notifications:readAll": fixed("users/author/notifications:readAll"),
  "PATCH users/{username}/notifications/{id}": fixed("users/stranger/notifications/1", { status: "ARCHIVED" }),
  "DELETE users/{username}/notifications/{id}": fixed("users/stranger/notifications/1"),

  "GET users": fixed("users"),
  "POST users": fixed("users?validateOnly=true", { username: "author", password: "x" }),
  "POST users:batchGet": fixed("users:batchGet", { usernames: ["author"] }),
  "GET users:suggest": at(({ note }) => `users:suggest?q=a&memo=${note.name}`),
  "GET users/{username}": fixed("users/author"),
  "PATCH users/{username}": fixed("users/author", { description: "changed" }),
  "DELETE users/{username}": ({ me }) => (me === "author" ? [] : [["users/author"]]),
  "GET /file/users/{username}/avatar": fixed("/file/users/author/avatar"),
  "GET users/{username}:getStats": fixed("users/author:getStats"),
  "GET users:stats": inEveryState("users:stats?"),
  "GET users/{username}/settings": fixed("users/author/settings"),
  "GET users/{username}/settings/{key}": each(
    fixed("users/author/settings/TAGS"),
    fixed("users/author/settings/WEBHOOKS"),
  ),
  "PATCH users/{username}/settings/{key}": fixed("users/author/settings/GENERAL", {
    generalSetting: { theme: "dark" },
  }),
  "GET users/{username}/personalAccessTokens": fixed("users/author/personalAccessTokens"),
  "POST users/{username}/personalAccessTokens": fixed("users/author/personalAccessTokens", {}),
  "DELETE users/{username}/personalAccessTokens/{id}": fixed("users/author/personalAccessTokens/none"),
  "GET users/{username}/sessions": fixed("users/author/sessions"),
  "DELETE users/{username}/sessions/{id}": fixed("users/author/sessions/none"),
  "GET users/{username}/credentials": fixed("users/author/credentials"),
  "POST users/{username}/totp:begin": fixed("users/author/totp:begin"),
  "POST users/{username}/totp:confirm": fixed("users/author/totp:confirm", {}),
  "POST users/{username}/totp:disable": fixed("users/author/totp:disable", {}),
  "GET users/{username}/devices": fixed("users/author/devices"),
  "DELETE users/{username}/devices/{id}": fixed("users/author/devices/none"),
  "GET users/{username}/pausedAccess": fixed("users/author/pausedAccess"),
  "POST users/{username}/pausedAccess/{id}:resume": fixed("users/author/pausedAccess/none:resume"),
  "DELETE users/{username}/pausedAccess/{id}": fixed("users/author/pausedAccess/none"),
  "POST users/{username}:invite": fixed("users/author:invite", {}),
  "POST users:resume": fixed("users:resume", { usernames: [] }),
  "POST auth/return": fixed("auth/return", { password: "long enough", invitation: "none" }),
  "GET invitations": fixed("invitations"),
  "POST invitations": fixed("invitations", {}),
  "POST invitations:check": fixed("invitations:check", { invitation: "none" }),
  "DELETE invitations/{id}": fixed("invitations/none"),
  "POST auth/confirm": fixed("auth/confirm", CREDENTIALS),
  "GET auth/me": fixed("auth/me"),
  "GET auth/profiles": fixed("auth/profiles"),
  "POST auth/refresh": fixed("auth/refresh"),
  "POST auth/signin": changesTheCaller,
  "POST auth/signout": changesTheCaller,

  "GET instance/profile": fixed("instance/profile"),
  "GET instance/stats": fixed("instance/stats"),
  "GET instance/settings/{key}": each(
    ...["GENERAL", "TAGS", "STORAGE"].map((key) => fixed(`instance/settings/${key}`)),
  ),
  "POST instance/settings:batchGet": fixed("instance/settings:batchGet", { names: ["instance/settings/TAGS"] }),
  "PATCH instance/settings/{key}": fixed("instance/settings/TAGS", { tagsSetting: {} }),
  "POST instance/settings/STORAGE:test": fixed("instance/settings/STORAGE:test", { storageSetting: {} }),
  "GET storage": fixed("storage"),
  "POST storage:check": fixed("storage:check"),
  "POST storage:acceptDamage": fixed("storage:acceptDamage"),
  "POST storage:compact": fixed("storage:compact"),
  "GET trash/templates": at(({ note }) => `trash/templates?memo=${note.name}`),
  "DELETE trash": fixed("trash"),
  ...jobRoutes("jobs", "job"),
  ...jobRoutes("imports", "import"),
  "GET imports": fixed("imports"),
  "POST imports": fixed("imports", {}),
  "GET export": each(
    fixed("export"),
    inEveryState("export?"),
    at(({ note }) => `export?among=${note.name}`),
    at(({ note }) => `export?subtree=${note.name}`),
    at((context) => `export?exportId=${idOf(context.export.name)}`),
  ),
  "POST exports": at(
    () => "exports",
    ({ note }) => ({ names: [note.name] }),
  ),
  "GET exports/{id}": at((context) => context.export.name),
  "POST exports/{id}:cancel": at((context) => `${context.export.name}:cancel`),
  "GET memos/{id}:export": onNote(":export"),
  "GET backup": fixed("backup"),
  "POST backup:acceptDamage": fixed("backup:acceptDamage"),
  "POST backup/folder": fixed("backup/folder", { name: "Backups" }),
  "DELETE backup/folder": fixed("backup/folder"),
  "POST backup:run": fixed("backup:run"),

  "GET identity-providers": fixed("identity-providers"),
  "POST identity-providers": fixed("identity-providers", {}),
  "POST identity-providers:discover": fixed("identity-providers:discover", {}),
  "GET identity-providers/{id}": fixed("identity-providers/none"),
  "PATCH identity-providers/{id}": fixed("identity-providers/none", {}),
  "DELETE identity-providers/{id}": fixed("identity-providers/none"),
  "GET users/{username}/linkedIdentities": fixed("users/author/linkedIdentities"),
  "POST users/{username}/linkedIdentities": fixed("users/author/linkedIdentities", CREDENTIALS),
  "GET users/{username}/linkedIdentities/{id}": fixed("users/author/linkedIdentities/none"),
  "DELETE users/{username}/linkedIdentities/{id}": fixed("users/author/linkedIdentities/none"),
  "GET memos/{id}/shares": onNote("/shares"),
  "POST memos/{id}/shares": onNote("/shares", {}),
  "DELETE memos/{id}/shares/{token}": at(({ share }) => share.name),
  "GET shares/{token}/memo": at(({ share }) => `shares/${idOf(share.name)}/memo`),
  "GET shares/{token}": at(({ share }) => `shares/${idOf(share.name)}`),
  "GET users/{username}/webhooks": fixed("users/author/webhooks"),
  "POST users/{username}/webhooks": fixed("users/author/webhooks", { url: "http://127.0.0.1:9/" }),
  "PATCH users/{username}/webhooks/{id}": onWebhook("", { displayName: "changed" }),
  "DELETE users/{username}/webhooks/{id}": onWebhook(),
  "GET users/{username}/webhooks/{id}:getSigningSecret": onWebhook(":getSigningSecret"),
  "GET users/{username}/webhooks/{id}/deliveries": onWebhook("/deliveries"),
  "POST users/{username}/webhooks/{id}:test": onWebhook(":test"),
  "GET memos/-/linkMetadata": fixed("memos/-/linkMetadata"),
  "POST memos/-/linkMetadata:batchGet": fixed("memos/-/linkMetadata:batchGet", { urls: [] }),
  "GET memos/{id}/conflicts": onNote("/conflicts"),
  "POST memos/{id}/conflicts": onNote("/conflicts", { base: "a", first: "b", second: "c" }),
  "POST memos/{id}/conflicts/{conflict}:settle": onNote("/conflicts/none:settle", {}),
  "POST memos/{id}:unprotect": onNote(":unprotect"),
  "GET vault": fixed("vault"),
  "GET vault/draftKeys": fixed("vault/draftKeys"),
  ...Object.fromEntries(
    ["setup", "unlock", "changePassphrase", "renewRecoveryKey", "touch", "lock"].map((verb) => [
      `POST vault:${verb}`,
      fixed(`vault:${verb}`, {}),
    ]),
  ),
  "GET sync": fixed("sync"),
  "PATCH sync": fixed("sync", { fetchFiles: "ALL" }),
  "POST sync:link": fixed("sync:link", { serverUrl: "http://127.0.0.1:9" }),
  "POST sync:unlink": fixed("sync:unlink"),
  "POST sync:run": fixed("sync:run"),
  "GET sync/log": fixed("sync/log"),
  "GET sync/refusals": fixed("sync/refusals"),
  "POST sync/refusals/{id}:withdraw": fixed("sync/refusals/1:withdraw"),
  "GET sync/devices": fixed("sync/devices"),
  "DELETE sync/devices/{id}": fixed("sync/devices/none"),
  // What these give and take in the protocol is walked in tests/api/sync/access.test.ts.
  "GET sync/account": fixed("sync/account"),
  "POST sync/devices": fixed("sync/devices", { device: "phone", displayName: "" }),
  "POST sync/records:pull": fixed("sync/records:pull"),
  "POST sync/records:push": fixed("sync/records:push"),
  "POST sync/records:wait": fixed("sync/records:wait"),
  "POST sync/records:compare": fixed("sync/records:compare"),
  "POST sync/files:wanted": fixed("sync/files:wanted"),
  "POST sync/files/{hash}": fixed("sync/files/none?size=0&offset=0"),
  "GET sync/attachments/{id}": at(({ file }) => `sync/${file.name}?offset=0`),
  // What it sends is walked in tests/server/events.test.ts.
  "GET sse": fixed("sse"),
};
