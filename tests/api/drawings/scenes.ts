export const box = (id, more) => ({ id, type: "rectangle", x: 0, y: 0, width: 200, height: 100, version: 1, ...more });

export const text = (id, words, more) => ({
  ...box(id, { type: "text", width: 11 * words.length, height: 25, fontSize: 20, fontFamily: 5, lineHeight: 1.25 }),
  text: words,
  originalText: words,
  ...more,
});

export const arrow = (id, from, to, more) => ({
  ...box(id, { type: "arrow", x: 200, y: 50, width: 200, height: 0, points: JSON.parse("[[0, 0], [200, 0]]") }),
  startBinding: from ? { elementId: from, focus: 0, gap: 1 } : null,
  endBinding: to ? { elementId: to, focus: 0, gap: 1 } : null,
  ...more,
});

export const drawing = (elements, more) =>
  JSON.stringify({ type: "excalidraw", version: 2, elements, appState: {}, files: {}, ...more }, null, 2);

export const drawingNote = (elements, more) => ({ type: "DRAWING", content: drawing(elements), ...more });

export const elementsOf = (content) => JSON.parse(content).elements;
export const byId = (content) => Object.fromEntries(elementsOf(content).map((element) => [element.id, element]));
