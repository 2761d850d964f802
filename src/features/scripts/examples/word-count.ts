import { t } from "../../../locales/i18n.ts";

export const wordCount = () => `<dl>
  <dt>${t("Words")}</dt> <dd id="words"></dd>
  <dt>${t("Characters")}</dt> <dd id="characters"></dd>
  <dt>${t("Minutes to read")}</dt> <dd id="minutes"></dd>
</dl>

<style>
  dl { display: grid; grid-template-columns: 1fr auto; gap: 4px; margin: 0; }
  dt { color: var(--text-soft); }
  dd { margin: 0; text-align: end; }
</style>

<script>
  const split = (text, granularity) =>
    [...new Intl.Segmenter(undefined, { granularity }).segment(text)];

  function show(id, count) {
    document.getElementById(id).textContent =
      count.toLocaleString(document.documentElement.lang);
  }

  widget.onNote((note) => {
    // A drawing's content is JSON, and its words come beside it.
    const text = note.words ?? note.content;
    const words = split(text, "word").filter((part) => /[\\p{L}\\p{N}]/u.test(part.segment));
    show("words", words.length);
    show("characters", [...text].length);
    show("minutes", Math.ceil(words.length / 220));
  });
</script>
`;
