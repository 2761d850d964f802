import { QueryClientProvider } from "@tanstack/preact-query";
import { render } from "preact";
import { queryClient } from "../../api/cache.ts";
import { cardNotes } from "../../notes/state/focus.ts";
import { VisualBody } from "../../notes/types/VisualBody.tsx";

/**
 * Shows the picture of the note that `cardNotes` has for it. Embeds make it by its name: they are drawn without Preact,
 * and cannot import the views, which draw Markdown themselves.
 */
class NoteView extends HTMLElement {
  connectedCallback(): void {
    const note = cardNotes.get(this);
    render(<QueryClientProvider client={queryClient}>{note && <VisualBody note={note} />}</QueryClientProvider>, this);
  }

  disconnectedCallback(): void {
    render(null, this);
  }
}

customElements.define("note-view", NoteView);
