export function href(path: string, params: Record<string, string | undefined> = {}): string {
  const query = String(
    new URLSearchParams(Object.entries(params).filter((entry): entry is [string, string] => !!entry[1])),
  );
  return `#${path}${query && `?${query}`}`;
}

export const searchHref = (query: string) => href("/", { q: query });
export const noteHref = (name: string) => href(`/${name}`);
export const BACKUP_HREF = "#/settings/backup";
export const INSTALL_HREF = "#/settings/install";
export const SYNC_HREF = "#/settings/sync";
export const VAULT_HREF = "#/settings/protected";
