// The page of a sweep: each figure against one setting, with a line for each mix of the others.

const SETTINGS = ['faults', 'graph', 'bandwidth_bits', 'mode', 'algorithm', 'options'];
const FIGURES = {
  run_seconds: 'Seconds',
  rounds: 'Rounds',
  messages: 'Messages',
  retransmissions: 'Resent datagrams',
  latency_p50_ms: 'Median round latency, in milliseconds',
  longest_chain: 'Edges in the longest chain',
};

/** A row of the results is one line. A leading ' only keeps a spreadsheet from running a cell. */
function parseRows(csv) {
  const cellsOf = (line) => [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map(
      ([, quoted, plain]) =>
          (quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=+\-@'])/, ''));
  const [header, ...lines] = csv.split(/\r?\n/).filter((line) => line).map(cellsOf);
  return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

/** The least, the median and the most of a figure, over the rows that have it. */
function spread(rows, figure) {
  const values =
      rows.filter((row) => row[figure]).map((row) => Number(row[figure])).sort((a, b) => a - b);
  if (values.length === 0) return undefined;
  return [
    values[0], (values[values.length >> 1] + values[(values.length - 1) >> 1]) / 2, values.at(-1)
  ];
}

const rows = parseRows(data.csv);
const succeeded = (row) => row.outcome === 'finished' && row.verified !== 'false';
const valuesOf = (setting, among = rows) => [...new Set(among.map((row) => row[setting]))];

// The default bandwidth follows from the graph, and is a setting only if one graph ran with two.
const varying = SETTINGS.filter(
    (setting) => setting === 'bandwidth_bits' ?
        [...groupBy(rows, (row) => row.graph).values()].some(
            (same) => valuesOf(setting, same).length > 1) :
        valuesOf(setting).length > 1);
if (varying.length === 0) varying.push('graph');

function showCharts(across) {
  const others = varying.filter((setting) => setting !== across);
  const labels = valuesOf(across);
  const lines = groupBy(
      rows.filter(succeeded),
      (row) => others.map((setting) => row[setting]).filter((value) => value).join(', '));
  byId('charts').replaceChildren();
  for (const [figure, title] of Object.entries(FIGURES)) {
    const series = [...lines].map(([name, members]) => {
      const spreads =
          labels.map((label) => spread(members.filter((row) => row[across] === label), figure));
      return {
        name: name || 'median',
        values: spreads.map((three) => three?.[1]),
        ranges: spreads.map((three) => three && [three[0], three[2]])
      };
    });
    if (!series.some(({values}) => values.some((value) => value > 0))) continue;
    addChart({
      id: figure,
      title,
      note: 'The median and the range of the runs that succeeded.',
      across,
      labels,
      series,
      log: true
    });
  }
}

function showTable() {
  const head = html(byId('medians'), 'tr');
  for (const name of [...varying, 'succeeded', ...Object.keys(FIGURES)]) html(head, 'th', {}, name);
  for (const members of groupBy(
           rows, (row) => JSON.stringify(varying.map((setting) => row[setting])))
           .values()) {
    const good = members.filter(succeeded);
    const line = html(byId('medians'), 'tr');
    for (const setting of varying) html(line, 'td', {}, members[0][setting]);
    html(
        line, 'td', {class: good.length < members.length ? 'failed' : ''},
        `${good.length} of ${members.length}`);
    for (const figure of Object.keys(FIGURES)) {
      const median = spread(good, figure)?.[1];
      html(line, 'td', {}, median === undefined ? '' : amount(median));
    }
  }
}

const goodRuns = rows.filter(succeeded).length;
setHeading(
    `${amount(goodRuns)} of ${plural(rows.length, 'run')} succeeded.`, goodRuns === rows.length);
for (const setting of varying) html(byId('across'), 'option', {}, setting);
byId('across').value = varying.reduce((a, b) => valuesOf(b).length > valuesOf(a).length ? b : a);
byId('across').addEventListener('change', (event) => showCharts(event.target.value));
showCharts(byId('across').value);
showTable();
