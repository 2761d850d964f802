import { render, type VNode } from "preact";

const open = new Set<() => void>();

/** Shows a dialog above any other, which stays as it is and can carry on afterwards. Resolves when it closes. */
export function showLayer<Result>(draw: (close: (result?: Result) => void) => VNode): Promise<Result | undefined> {
  const root = document.body.appendChild(document.createElement("div"));
  // The app's shortcuts know nothing of this dialog.
  root.addEventListener("keydown", (event) => event.stopPropagation());
  return new Promise((resolve) => {
    function close(result?: Result): void {
      if (!open.delete(close)) return;
      render(null, root);
      root.remove();
      resolve(result);
    }
    open.add(close);
    render(draw(close), root);
  });
}

export function closeLayers(): void {
  for (const close of open) close();
}
