/** A name under a feature's `entities`, such as "note" or "view", or one of "placement", "attribute" and "inbox". */
export type Entity = string;

export interface Change extends Hints {
  entity: Entity;
  /** That of a placement, an attribute or a reaction begins with `{note id}/`. An inbox has its user's. */
  id: string;
  /** The entity is gone for good. A note in the trash is merely changed. */
  erased: boolean;
}

/** What the rows no longer show once a change is made. These are announced, and not logged. */
export interface Hints {
  /** Other notes may now inherit something else. */
  spreads?: boolean;
  /** A note that leaves the trash counts as created. */
  verb?: "created" | "deleted";
  /** Other people could read the note until now. */
  wasShared?: boolean;
  /** The id of the note that this one is a comment on. */
  commentOn?: string;
  /** The id of the note that an erased revision was of. */
  revisionOf?: string;
  /** Webhooks have been told of it before. */
  isQuiet?: boolean;
}

/**
 * What one transaction added to the change log. A listener whose last `upTo` is not this
 * batch's `after` has missed something.
 */
export interface ChangeBatch {
  /** Whose log it is. A restored database is a new device, whose positions may happen to be the old one's. */
  device: string;
  after: number;
  upTo: number;
  changes: Change[];
}
