const STEP = 20;

/** Tells of each read which tables it scans, and how many of SQLite's instructions it takes. */
export function probe(database) {
  const { all } = database.sql;
  const [scans, programs] = [new Map(), new Map()];
  let [recording, steps] = [undefined, 0];
  database.onProgress(STEP, () => (steps += STEP));
  for (const method of ["all", "get"]) {
    const query = database.sql[method];
    database.sql[method] = (statement, params) => {
      if (recording) {
        if (!programs.has(statement)) programs.set(statement, scannedBy(statement, params));
        for (const table of programs.get(statement)) scans.set(`${recording} ${table}`, { path: recording, table });
      }
      return query(statement, params);
    };
  }

  /** From the statement's program, which unlike EXPLAIN QUERY PLAN tells a table from a subquery of the same name. */
  function scannedBy(statement, params) {
    const names = new Map(all("SELECT rootpage, name FROM sqlite_schema").map(Object.values));
    const cursors = new Map();
    return all(`EXPLAIN ${statement}`, params).flatMap(({ opcode, p1, p2, p3 }) => {
      if (/^(OpenRead|ReopenIdx)$/.test(opcode) && p3 === 0) cursors.set(p1, names.get(p2));
      return (/^(Rewind|Last|Count)$/.test(opcode) && cursors.get(p1)) || [];
    });
  }

  async function stepsOf(path, read) {
    recording = path;
    await read();
    [recording, steps] = [undefined, 0];
    const reply = await read();
    return { steps, reply };
  }

  /** By who asks and what. A list that has a second page is asked for that too. What is refused is measured as well. */
  async function stepsOfEach(who, client, paths) {
    const counts = [];
    for (const line of paths) {
      const [, path, body] = /^(.*?)(?: (\{.*))?$/.exec(line);
      const read = (address) => () => client.send(body ? "POST" : "GET", address, body);
      const { steps, reply } = await stepsOf(path, read(path));
      counts.push({ who, path, steps, status: reply.status });
      if (!reply.json.nextPageToken) continue;
      const next = `${path}${path.includes("?") ? "&" : "?"}pageToken=${reply.json.nextPageToken}`;
      counts.push({ who: `${who}, page 2`, path, steps: (await stepsOf(path, read(next))).steps });
    }
    return counts;
  }

  return { scannedBy, scans: () => scans.values(), stepsOf, stepsOfEach };
}
