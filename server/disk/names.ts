/** What a data folder holds. */

export const FILES_FOLDER = "files";
export const TEMPORARY_FOLDER = "tmp";
export const DATABASE_FILE = "satchel.db";
export const SNAPSHOTS_FOLDER = "snapshots";
