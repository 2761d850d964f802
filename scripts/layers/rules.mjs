/** Within each of these folders, a part may import only those before it. */
export const LAYERS = {
  src: ["locales", "api", "ui", "notes", "features", "app", "boot"],
  worker: ["contract", "core", "browser"],
  "worker/core": ["kernel", "migrations", "model", "features", "transfer"],
};

/**
 * Only these folders know how content is encrypted. They may import all of each other, and the rest of the core only the files
 * that are listed. The hosts are outside `within`, since they hand the keys from one worker to the next.
 */
export const CONTENT_MODULE = {
  within: "worker/core",
  publicFiles: {
    "model/content": [
      "access",
      "errors",
      "files",
      "history",
      "hooks",
      "records",
      "salvage",
      "schemas",
      "search",
      "wipe",
    ],
    "model/write/content": ["attributes", "body", "deferred-renames", "new-ids", "protect", "encrypted-version"],
    "features/vault": ["access", "index", "merge", "send-decrypted"],
  },
  /** Outside the module, only these files and folders may name an envelope. Each defines a stored format that has one as a field. */
  formats: [
    // Tables
    "migrations/",
    "model/checksums/tables.ts",
    "model/revisions/rows.ts",
    "model/write/attachments.ts",
    // Sync's records
    "model/write/sync-state.ts",
    "features/attachments/synced.ts",
    "features/notes/synced.ts",
    "features/revisions/synced.ts",
    // An archive's records
    "transfer/archive/manifest.ts",
    "transfer/archive/note-file.ts",
    "transfer/archive/records.ts",
  ],
};

/**
 * Gives a message for each import of a higher layer or of a private file, and for each circle among the folders and files of one
 * folder.
 */
export function problemsOf(imports, layers = LAYERS, module = CONTENT_MODULE) {
  const steps = imports.map(stepOf);
  const upward = steps.filter((step) => goesUp(step, layers[step.parent] ?? []));
  const others = steps.filter((step) => !upward.includes(step));
  const ofPrivateFiles = imports.filter((entry) => reachesPrivateFile(entry, module));
  return [
    ...upward.map(({ from, to }) => `${from} imports ${to}, which is in a higher layer.`),
    ...ofPrivateFiles.map(({ from, to }) => `${from} imports ${to}, which is private to its module.`),
    ...circlesOf(others).map(describeCircle),
  ];
}

/** Gives a message for each file that names an envelope or an unmerged edit, in its code or its SQL, and may not. */
export function envelopeProblemsOf(files, { within, publicFiles, formats } = CONTENT_MODULE) {
  const allowed = [...Object.keys(publicFiles).map((folder) => `${folder}/`), ...formats];
  return files.flatMap(({ path, code }) => {
    if (allowed.some((place) => path.startsWith(`${within}/${place}`))) return [];
    const name = code.match(/\w*(envelope|unmerged)\w*/i)?.[0];
    return name ? [`${path} names ${name}. Only the content module may know how content is stored.`] : [];
  });
}

function reachesPrivateFile({ from, to }, { within, publicFiles }) {
  const folderOf = (path) => Object.keys(publicFiles).find((folder) => path.startsWith(`${within}/${folder}/`));
  const folder = folderOf(to);
  if (!folder || folderOf(from) || !from.startsWith(`${within}/`)) return false;
  return !publicFiles[folder].some((name) => to === `${within}/${folder}/${name}.ts`);
}

/** An import, as seen from the deepest folder that holds both files: it leads from one child of that folder to another. */
function stepOf({ from, to }) {
  const fromParts = from.split("/");
  const toParts = to.split("/");
  const depth = fromParts.findIndex((part, index) => part !== toParts[index]);
  return { from, to, parent: fromParts.slice(0, depth).join("/"), source: fromParts[depth], target: toParts[depth] };
}

const goesUp = ({ source, target }, order) => order.includes(source) && order.indexOf(source) < order.indexOf(target);

/** At least one circle of every knot, each as its steps. */
function circlesOf(steps) {
  const stepsFrom = new Map();
  for (const step of steps) {
    const name = `${step.parent}/${step.source}`;
    if (!stepsFrom.has(name)) stepsFrom.set(name, new Map());
    stepsFrom.get(name).set(`${step.parent}/${step.target}`, step);
  }

  const circles = [];
  const finished = new Set();
  function visit(name, names, path) {
    if (finished.has(name)) return;
    if (names.includes(name)) {
      circles.push(path.slice(names.indexOf(name)));
      return;
    }
    for (const [next, step] of stepsFrom.get(name) ?? []) visit(next, [...names, name], [...path, step]);
    finished.add(name);
  }
  for (const name of stepsFrom.keys()) visit(name, [], []);
  return circles;
}

function describeCircle(steps) {
  const names = steps.map((step) => step.source).join(", ");
  const lines = steps.map(({ from, to }) => `\n  ${from} imports ${to}`);
  return `In ${steps[0].parent || "the project"}, these import each other: ${names}${lines.join("")}`;
}
