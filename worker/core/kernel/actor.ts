import type { User } from "../../contract/users.ts";

/** The user on whose behalf something runs. */
export interface Actor {
  id: number;
  username: string;
}

/** Someone to whom things are shown. */
export interface Reader {
  /** 0 if they are not signed in. */
  id: number;
  /** They are not signed in, and public access is off. */
  isShutOut?: boolean;
  /** What their share link opens. */
  share?: { noteId: number; subtree: number };
  /** For an import, which puts a comment back on its note even while that is hidden. */
  includesArchivedMembers?: boolean;
}

/** Whoever sent a request. Someone who is not signed in has the id 0, and no role. */
export interface Caller extends Actor, Reader {
  uid?: string;
  role?: User["role"];
  /** What they showed, so that a long request can tell when it has been revoked. */
  sessionUid?: string;
  tokenUid?: string;
}
