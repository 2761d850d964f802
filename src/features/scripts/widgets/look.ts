const COLORS =
  "page surface wash line line-strong text text-soft accent accent-wash on-accent danger blue green purple amber";
const TOKENS = `${COLORS} font font-mono radius target`.split(" ").map((name) => `--${name}`);

const BASE = `
*, ::before, ::after { box-sizing: border-box }
body { display: flow-root; margin: 0; padding: 3px; color: var(--text); line-height: 1.45; font-family: var(--font); overflow-wrap: break-word }
body > :first-child { margin-top: 0 }
body > :last-child { margin-bottom: 0 }
a { color: var(--accent) }
button, input, select, textarea { font: inherit; color: inherit; accent-color: var(--accent) }
:where(button, select, textarea, input:not([type=checkbox], [type=radio], [type=range])) {
  min-height: var(--target); padding: 4px 12px; border: 1px solid var(--line-strong); border-radius: var(--radius); background: var(--surface) }
:where([type=checkbox], [type=radio]) { width: 18px; height: 18px }
button { cursor: pointer }
::placeholder { color: var(--text-soft) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px }`;

/** The app's tokens as they stand at an element, and plain styles that use them. */
export function lookAt(element: Element): { css: string; colorScheme: string } {
  const style = getComputedStyle(element);
  const { colorScheme, fontSize } = style;
  const tokens = TOKENS.map((name) => `${name}: ${style.getPropertyValue(name)}`).join("; ");
  return { colorScheme, css: `:root { color-scheme: ${colorScheme}; font-size: ${fontSize}; ${tokens} }${BASE}` };
}
