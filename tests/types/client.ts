// `npm run types` checks this file, which never runs. It fails if a wrong call compiles.
import { apiUrl, call } from "../../src/api/client.ts";
import type { Note } from "../../worker/contract/notes.ts";

const name = "memos/abc";

call("PATCH memos/{id}", { name, body: { pinned: true, location: null } }) satisfies Promise<Note>;
call("GET memos", { query: { pageSize: 10, brief: true, state: "ARCHIVED" } });

// @ts-expect-error: no such path
call("GET notes");
// @ts-expect-error: no such method on this path
call("DELETE memos");
// @ts-expect-error: the name is missing
call("GET memos/{id}");
// @ts-expect-error: the path has no placeholder
call("GET memos", { name });
// @ts-expect-error: no such parameter
call("GET memos", { query: { pagesize: 10 } });
// @ts-expect-error: the route has no parameters
apiUrl("GET tags", { query: { q: "" } });
// @ts-expect-error: a required parameter is missing
call("GET activity");
// @ts-expect-error: no such state
call("GET memos", { query: { state: "OLD" } });
// @ts-expect-error: the body is missing
call("POST memos");
// @ts-expect-error: no such field
call("POST memos", { body: { text: "" } });
// @ts-expect-error: no such visibility
call("POST memos", { body: { visibility: "SECRET" } });
// @ts-expect-error: the route has no body
call("POST vault:lock", { body: {} });
// @ts-expect-error: the body is a file
call("POST imports", { query: { filename: "a.zip" }, body: {} });
// @ts-expect-error: the reply is a page
call("GET memos") satisfies Promise<Note>;
