import { ApiError, storageFull } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";

const SQLITE_BUSY = 5;
const SQLITE_IOERR = 10;
const SQLITE_CORRUPT = 11;
const SQLITE_FULL = 13;
const SQLITE_NOTADB = 26;

/** What a driver throws for one of SQLite's result codes, if that means trouble with the storage and not with the statement. */
export function storageError(resultCode: number, cause: string): ApiError | undefined {
  switch (resultCode & 0xff) {
    case SQLITE_BUSY:
      return new ApiError(
        "unavailable",
        message(
          "database.used-by-other-program",
          "Another program is using the database. Try again when it has finished.",
        ),
      );
    case SQLITE_FULL:
      return storageFull();
    case SQLITE_IOERR:
      return new ApiError(
        "unavailable",
        message("storage.io-failed", "The device could not read or write: {cause}", { cause }),
        "STORAGE_IO",
      );
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      return new ApiError(
        "dataLoss",
        message("database.damaged", "The database is damaged: {cause}", { cause }),
        "DATABASE_DAMAGED",
      );
    default:
      return undefined;
  }
}
