import { ApiError } from "../../../contract/errors.ts";
import { idOf } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { Placement, PlacementInput } from "../../../contract/tree.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { canRead } from "../../model/access/readable.ts";
import { ownNote, readableNote } from "../../model/notes/in-path.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { replyWithNote } from "../../model/present/note.ts";
import { lastPosition, positionAfter } from "../../model/tree/positions.ts";
import { type PlacementRow, placementsOf, presentPlacement, visiblePlacements } from "../../model/tree/rows.ts";
import { addPlacement, movePlacement, placeProblem, removePlacement } from "../../model/write/placements.ts";
import { finishCopying, startDuplicate } from "./duplicate.ts";
import { askedPosition, fileNote, parentFor, requireParent } from "./file-note.ts";
import { sortChildren } from "./sort.ts";

const MAX_PATH_LENGTH = 100;

function shownPlacements(call: Call<"{id}">): PlacementRow[] {
  const { sql, actor } = call;
  const note = readableNote(call);
  return visiblePlacements(sql, actor, note, placementsOf(sql, note.id));
}

export const treeRoutes = [
  route("GET memos/{id}/placements", (call) => ({ placements: shownPlacements(call).map(presentPlacement) })),
  route("POST memos/{id}/placements", (call) => {
    const uid = call.write((transaction) => fileNote(transaction, ownNote(call), call.body));
    return presentPlacement(requirePlacement(call, uid));
  }),
  route("PATCH memos/{id}/placements/{placement}", (call) => {
    const { sql, params } = call;
    const mask = maskOf(call, Placement.extend(PlacementInput.shape));
    const given = Object.entries({ prefix: "", ...call.body }).filter(([field]) => mask.has(field));
    const input: PlacementInput = Object.fromEntries(given);
    call.write((transaction) => {
      const old = requirePlacement(call, params.placement);
      const parentId = input.parent ? parentFor(sql, ownNote(call), input.parent) : old.parentId;
      const problem = parentId !== old.parentId && placeProblem(sql, old.noteId, parentId);
      if (problem) throw problem;
      const position =
        askedPosition(sql, parentId, input) ?? (parentId === old.parentId ? undefined : lastPosition(sql, parentId));
      movePlacement(transaction, old, { parentId, position, prefix: input.prefix });
      return null;
    });
    return presentPlacement(requirePlacement(call, params.placement));
  }),
  route("DELETE memos/{id}/placements/{placement}", (call) => {
    call.write((transaction) => {
      removePlacement(transaction, requirePlacement(call, call.params.placement));
      return null;
    });
    return {};
  }),
  route("GET memos/{id}/paths", (call) => ({
    paths: shownPlacements(call).map((placement) => ({
      placement: presentPlacement(placement),
      ancestors: ancestorIds(call, placement).map((id) => noteRef(call.sql, id)),
    })),
  })),
  route("POST memos/{id}/children:sort", ({ sql, actor, params, body, write }) => ({
    names: write((transaction) =>
      sortChildren(transaction, actor.id, requireParent(sql, actor, params.id)?.id ?? null, body),
    ),
  })),
  route("POST memos/{id}:duplicate", async (call) => {
    const { sql, body } = call;
    const uid = call.write((transaction) => {
      const source = ownNote(call);
      const beside = body.placement ? requirePlacement(call, idOf(body.placement)) : placementsOf(sql, source.id)[0];
      const copy = startDuplicate(transaction, source, body.title);
      if (beside) {
        const { parentId, position } = beside;
        addPlacement(transaction, copy, { parentId, position: positionAfter(sql, parentId, position) });
      }
      return copy.uid;
    });
    await finishCopying(call);
    return replyWithNote(call, uid);
  }),
];

function requirePlacement(call: Call<"{id}">, uid: string): PlacementRow {
  const placement = placementsOf(call.sql, ownNote(call).id).find((row) => row.uid === uid);
  if (!placement) {
    throw new ApiError(
      "notFound",
      message("tree.placement-not-found", 'Placement "{id}" of this note was not found.', { id: uid.slice(0, 100) }),
    );
  }
  return placement;
}

/** By way of each note's oldest placement, as far up as the caller may read. */
function ancestorIds({ sql, actor }: Call<"">, placement: PlacementRow): number[] {
  const ids: number[] = [];
  for (let id = placement.parentId; id !== null && ids.length < MAX_PATH_LENGTH && canRead(sql, actor, id); ) {
    ids.unshift(id);
    id = placementsOf(sql, id)[0]?.parentId ?? null;
  }
  return ids;
}
