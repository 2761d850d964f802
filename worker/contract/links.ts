/** The first segment of each screen's route. */
const SCREEN = /^((memos|u)\/[\w-]+|archive|trash|tasks|files|journal|settings|explore|inbox)\/?(\?[\x21-\x7e]*)?$/;

/**
 * Screens live after `#`, which a static host needs no rule for. Other programs link to
 * `memos/{id}` as a path; this gives the address to send them on to.
 */
export const hashLinkFor = (pathAndQuery: string) => (SCREEN.test(pathAndQuery) ? `#/${pathAndQuery}` : undefined);
