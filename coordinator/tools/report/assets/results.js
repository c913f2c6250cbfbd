// The rows of a sweep's results, and the settings that tell them apart.

/** A row of the results is one line. A leading ' only keeps a spreadsheet from running a cell. */
function parseRows(csv) {
  const cellsOf = (line) => [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map(
      ([, quoted, plain]) =>
          (quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=+\-@'])/, ''));
  const [header, ...lines] = csv.split(/\r?\n/).filter((line) => line).map(cellsOf);
  return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i] ?? ''])));
}

/** Gives each option of the algorithm a cell, and a row of an early release its time. */
function completed(row) {
  for (const [, name, value] of row.options.matchAll(/(\S+)=(\d+)/g)) {
    if (name !== 'colors') row[`options.${name}`] = value;
  }
  if (row.mode !== 'virtual') row.network_seconds ||= row.run_seconds;
  row.id_seed ||= 'default';
  return row;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function succeeded(row) {
  return row.outcome === 'finished' && row.verified !== 'false';
}

function valuesOf(rows, column) {
  return [...new Set(rows.map((row) => row[column] ?? ''))];
}

/** A figure's values in the runs that succeeded and have it. */
function numbersOf(rows, figure) {
  return rows.filter((row) => succeeded(row) && row[figure]).map((row) => Number(row[figure]));
}

// Runs that differ only in a seed make up a spread.
const SEEDS = ['id_seed', 'faults.seed'];
// These have a default that follows from other settings, and count only if they vary beyond that.
const DEFAULTS_FOLLOW = {
  bandwidth_bits: ['graph'],
  palette: ['graph', 'algorithm'],
  daemons: ['graph', 'mode'],
};

function columnsUnder(rows, prefix) {
  const columns = new Set();
  for (const row of rows) {
    for (const column in row) {
      if (column.startsWith(prefix) && row[column]) columns.add(column);
    }
  }
  return [...columns];
}

/** The columns of the settings that vary among these rows, seeds included. */
function settingsOf(rows) {
  const candidates = [
    'faults', ...columnsUnder(rows, 'faults.'), 'graph', 'algorithm',
    ...columnsUnder(rows, 'options.'), 'palette', 'mode', 'daemons', 'bandwidth_bits', 'id_seed'
  ];
  return candidates.filter((column) => {
    const given = DEFAULTS_FOLLOW[column] ?? [];
    const groups = groupBy(rows, (row) => JSON.stringify(given.map((other) => row[other])));
    return [...groups.values()].some((group) => valuesOf(group, column).length > 1);
  });
}

/** Whether a setting's values are amounts. Those of a seed or of a vertex are only names. */
function isNumeric(rows, column) {
  const isName = ['faults', 'graph', ...SEEDS].includes(column) || /\.(at|vertex)$/.test(column);
  return !isName && rows.every((row) => Number.isFinite(Number(row[column])));
}

function settingName(column) {
  return column.replace(/^(faults|options)\./, '');
}

/** "lossy, drop 0.01, virtual" */
function settingsInWords(row, columns) {
  const inWords = (column) => {
    if (['faults', 'graph', 'algorithm', 'mode'].includes(column)) return row[column];
    return `${settingName(column).replace(/^(links|vertices|events)\.(?!\d)/, '')} ${row[column]}`;
  };
  const applies = (column) => row[column] && !(column in DEFAULTS_FOLLOW && row[column] === '0');
  return columns.filter(applies).map(inWords).join(', ');
}

/**
 * Groups rows by some of the settings that `view` sees in them. A group has `rows` and a `name`.
 */
function groupsOf(rows, columns, view = (row) => row) {
  const cellsOf = (row) => columns.map((column) => row[column] ?? '');
  const groups = groupBy(rows, (row) => JSON.stringify(cellsOf(view(row))));
  return [...groups.values()].map(
      (rows) => ({rows, name: settingsInWords(view(rows[0]), columns)}));
}

/** From graph to graph, a default is one setting whatever it comes to. */
function withDefaults(row) {
  const cap = Math.max(32, 8 * Math.ceil(Math.log2(row.vertices)));
  const isDefault = {
    bandwidth_bits: Number(row.bandwidth_bits) === cap,
    palette: Number(row.palette) > 0 && !/(^| )colors=/.test(row.options),
    daemons: row.daemons === row.vertices,
  };
  const defaults = Object.keys(isDefault).filter((column) => isDefault[column]);
  return {...row, ...Object.fromEntries(defaults.map((column) => [column, 'default']))};
}

/**
 * Arranges the rows that have a setting: in `groups` by its values, and in `series` by the other
 * settings. A fault plan's swept values go with its name. `vertices` stands in for the graph.
 */
function compareBy(allRows, across) {
  const rows =
      allRows.filter((row) => row[across] && !(across in DEFAULTS_FOLLOW && row[across] === '0'));
  const settings = settingsOf(rows).filter((column) => !SEEDS.includes(column));
  const own =
      [across, ...(across === 'faults' ? settings.filter((c) => c.startsWith('faults.')) : [])];
  const isByGraph = across === 'graph' || across === 'vertices';
  const others =
      settings.filter((column) => !own.includes(column) && !(isByGraph && column === 'graph'));
  const series = groupsOf(rows, others, isByGraph ? withDefaults : undefined);
  if (!isNumeric(rows, across)) return {groups: groupsOf(rows, own), series};

  const byNumber = [...groupBy(rows, (row) => Number(row[across]))].sort(([a], [b]) => a - b);
  return {
    groups: byNumber.map(([, rows]) => ({rows, name: settingsInWords(rows[0], own)})),
    series,
    numbers: byNumber.length > 1 ? byNumber.map(([number]) => number) : undefined
  };
}
