export type Entity = "note" | "user" | "attachment" | "revision" | "setting" | "view" | "placement" | "attribute";

export interface Change {
  entity: Entity;
  /** That of a placement or an attribute is `{note id}/{own id}`. */
  id: string;
  /** The entity is gone for good. A note in the trash is merely changed. */
  erased: boolean;
  /** Other notes may now inherit something else. It is announced, and not logged. */
  spreads?: boolean;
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
