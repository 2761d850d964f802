import { t } from "../../../locales/i18n.ts";

export const habitTracker = () => `<table></table>
<form>
  <input required aria-label="${t("New habit")}" placeholder="${t("New habit")}">
  <button>${t("Add")}</button>
</form>

<style>
  table { width: 100%; border-collapse: collapse; table-layout: fixed; }
  tr > :first-child { width: 26%; text-align: start; overflow-wrap: anywhere; }
  th { font-weight: normal; }
  tr:first-child { color: var(--text-soft); font-size: 0.8em; }
  tr + tr td { border-top: 1px solid var(--line); padding: 0; }
  td button { width: 100%; padding: 0; border: 0; color: var(--text-soft); }
  label { display: grid; place-items: center; height: 44px; }
  form { display: flex; gap: 8px; margin-top: 12px; }
  form input { flex: 1; min-width: 0; }
</style>

<script>
  // Each habit is a label "habit" of this note.
  // Each tick is a label "done" of that day's journal note.
  const days = [6, 5, 4, 3, 2, 1, 0].map((ago) => {
    const day = new Date();
    day.setDate(day.getDate() - ago);
    return day;
  });
  const isoDay = (day) => day.toLocaleDateString("sv");
  const format = (day, options) =>
    day.toLocaleDateString(document.documentElement.lang, options);
  const make = (tag, fields, ...children) => {
    const element = Object.assign(document.createElement(tag), fields);
    element.append(...children);
    return element;
  };

  const table = document.querySelector("table");
  let tracker;
  let boxes = [];

  // One at a time, so that quick ticks do not overwrite each other.
  let work = Promise.resolve();
  const inTurn = (step) => (work = work.then(step, step));

  async function tick(day, habit, isDone) {
    const note = await api.dayNote(isoDay(day));
    const others = (note.labels.done ?? []).filter((one) => one !== habit);
    await api.label(note, "done", isDone ? [...others, habit] : others);
  }

  async function showTicks() {
    for (const day of days) {
      const note = await api.dayNote(isoDay(day), { create: false });
      for (const { box, habit } of boxes.filter((one) => one.day === day))
        if (!box.ariaBusy) box.checked = !!note?.labels.done?.includes(habit);
    }
  }

  function cell(day, habit) {
    const ariaLabel = habit + ", " + format(day, { weekday: "long" });
    const box = make("input", { type: "checkbox", ariaLabel });
    box.onchange = async () => {
      box.ariaBusy = "true";
      await inTurn(() => tick(day, habit, box.checked));
      box.ariaBusy = null;
    };
    boxes.push({ box, day, habit });
    return make("td", {}, make("label", {}, box));
  }

  const changeHabits = (change) => inTurn(async () => {
    const { labels } = await api.read(tracker);
    await api.label(tracker, "habit", change(labels.habit ?? []));
  });

  const remover = (habit) => make("button", {
    ariaLabel: ${JSON.stringify(t("Remove"))} + " " + habit,
    onclick: () => changeHabits((habits) => habits.filter((one) => one !== habit)),
  }, "×");

  widget.onNote((note) => {
    tracker = note;
    boxes = [];
    const heads = days.map((day) =>
      make("th", {}, format(day, { weekday: "narrow" }), make("br"), day.getDate()));
    const rows = (note.labels.habit ?? []).map((habit) =>
      make("tr", {}, make("td", {}, habit),
        ...days.map((day) => cell(day, habit)), make("td", {}, remover(habit))));
    table.replaceChildren(make("tr", {}, make("td"), ...heads, make("td")), ...rows);
    return inTurn(showTicks);
  });
  widget.onChange(() => inTurn(showTicks));

  document.querySelector("form").onsubmit = (event) => {
    const habit = event.target[0].value.trim();
    event.preventDefault();
    event.target.reset();
    if (habit) changeHabits((habits) => [...habits, habit]);
  };
</script>
`;
