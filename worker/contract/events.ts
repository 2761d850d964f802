export type Entity = "note" | "user" | "attachment" | "revision" | "setting" | "view";

export interface Change {
  entity: Entity;
  id: string;
  /** The entity is gone for good. A note in the trash is merely changed. */
  erased: boolean;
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
