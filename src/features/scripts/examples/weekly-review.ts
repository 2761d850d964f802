import { t } from "../../../locales/i18n.ts";

const quoted = JSON.stringify;

export const weeklyReview = () => String.raw`const isoDay = (daysAgo) => {
  const day = new Date();
  day.setDate(day.getDate() - daysAgo);
  return [day.getFullYear(), day.getMonth() + 1, day.getDate()]
    .map((part) => String(part).padStart(2, "0")).join("-");
};

// A day has one review, which is then yours to write in.
const [existing] = await api.search("#weeklyReview=" + isoDay(0));
if (existing) return existing;

const found = await api.search("after:" + isoDay(6), { limit: 300 });
const notes = found
  .filter((note) => note.type !== "CODE" && !note.labels.weeklyReview)
  .filter((note) => note.content.trim())
  .reverse();

const link = (note) => {
  const words = (note.title || note.snippet).replace(/[[\]|]/g, " ");
  return "[[" + note.name + "|" + words.trim() + "]]";
};
const section = (heading, lines) =>
  lines.length ? ["## " + heading, "", ...lines, ""] : [];

const tagCounts = new Map();
for (const tag of notes.flatMap((note) => note.tags))
  tagCounts.set(tag, (tagCounts.get(tag) ?? 0) + 1);
const tags = [...tagCounts].sort((a, b) => b[1] - a[1]).slice(0, 10);

const tasks = notes.flatMap((note) =>
  [...note.content.matchAll(/^[ \t]*[-*+] \[ \] (.+)/gm)].map((task) => task[1]));

const review = await api.create({
  title: ${quoted(t("Weekly review"))} + " " + isoDay(0),
  content: [
    ...section(${quoted(t("Notes"))}, notes.map((note) => "- " + link(note))),
    ...section(${quoted(t("Tags"))}, tags.map(([tag, count]) => "- " + tag + " × " + count)),
    ...section(${quoted(t("Open tasks"))}, tasks.map((task) => "- " + task)),
    ...section(${quoted(t("What went well?"))}, [""]),
    ...section(${quoted(t("What comes next?"))}, [""]),
  ].join("\n"),
});
return api.label(review, "weeklyReview", isoDay(0));
`;
