// The page of a sweep: each figure against one setting, with a series for each mix of the others.

const FIGURES = {
  network_seconds: ['Completion time', 'completion time, s'],
  barrier_free_seconds: ['Completion time without a barrier', 'time without a barrier, s'],
  rounds: ['Rounds', 'rounds'],
  messages: ['Messages', 'messages'],
  retransmissions: ['Resent datagrams', 'resent datagrams'],
  latency_p50_ms: ['Median round latency', 'median round, ms'],
  latency_p99_ms: ['99th percentile of round latency', 'p99 round, ms'],
  longest_chain: ['The longest chain', 'longest chain, edges'],
};

const rows = parseRows(data.csv).map(completed);
const settings = settingsOf(rows);
if (settings.length === 0) settings.push('graph');

/** Failures are in no plot, so a label owns up to them. */
function withFailures(name, runs) {
  const failed = runs.filter((row) => !succeeded(row)).length;
  return failed > 0 ? `${name} (${failed} of ${runs.length} failed)` : name;
}

/** For each series, its rows in each group. */
function cellsOf({groups, series}) {
  const groupOf = new Map(groups.flatMap((group, i) => group.rows.map((row) => [row, i])));
  return series.map((one) => {
    const byGroup = groupBy(one.rows, (row) => groupOf.get(row));
    return groups.map((_, i) => byGroup.get(i) ?? []);
  });
}

function splitBar(name, runs) {
  const label = withFailures(name, runs);
  const timed = runs.filter((row) => succeeded(row) && row.barrier_free_seconds);
  // Mode sim and early releases have no split to show.
  if (timed.length === 0) return runs.length > 0 && !runs.some(succeeded) ? {label} : undefined;
  const mean = (figure) => sum(numbersOf(timed, figure)) / timed.length;
  return {
    label,
    parts: Object.keys(PARTS).map(mean),
    free: mean('barrier_free_seconds'),
    spread: spreadOf(timed.map((row) => sum(Object.keys(PARTS).map((part) => Number(row[part])))))
  };
}

function showSplit({groups, series}, cells) {
  const barOf = (group, i, one, s) =>
      splitBar([one.name, group.name].filter(Boolean).join(', '), cells[s][i]);
  const bars =
      series.flatMap((one, s) => groups.map((group, i) => barOf(group, i, one, s))).filter(Boolean);
  if (!bars.some((bar) => bar.parts)) return;
  addFigure(byId('charts'), {
    id: 'split',
    title: 'Where the time went',
    note:
        'Means, so that the parts add up. Without a barrier, a vertex would wait only for the messages that it receives.',
    isWide: true,
    ...splitPlot(bars, 'mean completion time, s')
  });
}

function showCharts() {
  const across = byId('across').value;
  const comparison = compareBy(rows, across);
  const {groups, numbers} = comparison;
  const cells = cellsOf(comparison);
  const labels =
      groups.map((group) => withFailures(numbers ? group.rows[0][across] : group.name, group.rows));
  byId('charts').replaceChildren();
  showSplit(comparison, cells);
  for (const [figure, [title, name]] of Object.entries(FIGURES)) {
    const series =
        comparison.series.map((one, s) => ({
                                name: one.name || 'median',
                                spreads: cells[s].map((runs) => spreadOf(numbersOf(runs, figure)))
                              }));
    const extremes = extremesOf(series);
    if (largest(extremes) === 0) continue;
    const isLog = byId('scale').value === 'automatic' ? spansDecades(extremes) :
                                                        byId('scale').value === 'logarithmic';
    const plot = (numbers ? bandPlot : boxPlot)(
        {name, across: settingName(across), labels, numbers, series, isLog});
    addFigure(byId('charts'), {id: figure, title, ...plot});
  }
  drawFigures();
}

function showTable() {
  const columns = settings.filter((column) => !SEEDS.includes(column));
  const shown = Object.keys(FIGURES).filter((figure) => numbersOf(rows, figure).length > 0);
  const head = html(byId('medians'), 'tr');
  html(head, 'th', {}, 'setting');
  for (const name of ['succeeded', ...shown])
    html(head, 'th', {class: 'number'}, name.replaceAll('_', ' '));
  for (const group of groupsOf(rows, columns)) {
    const good = group.rows.filter(succeeded).length;
    const line = html(byId('medians'), 'tr');
    html(line, 'td', {class: 'setting'}, group.name || group.rows[0].graph);
    html(
        line, 'td', {class: good < group.rows.length ? 'number failed' : 'number'},
        `${good} of ${group.rows.length}`);
    for (const figure of shown) {
      const spread = spreadOf(numbersOf(group.rows, figure));
      html(line, 'td', {class: 'number'}, spread ? amount(spread.median) : '');
    }
  }
}

/** The setting with the most values, of those that every row has and that are no seeds. */
function firstChoice() {
  const merit = (column) => {
    const values = valuesOf(rows, column);
    return SEEDS.includes(column) || values.includes('') ? 0 : values.length;
  };
  return settings.reduce((a, b) => merit(b) > merit(a) ? b : a);
}

const goodRuns = rows.filter(succeeded).length;
setHeading(
    `${amount(goodRuns)} of ${plural(rows.length, 'run')} succeeded.`, goodRuns === rows.length);
const choices =
    new Set([...settings, ...(valuesOf(rows, 'vertices').length > 1 ? ['vertices'] : [])]);
const hasOnlySeeds = settings.every((column) => SEEDS.includes(column));
if (hasOnlySeeds) choices.add('graph');
for (const value of choices) html(byId('across'), 'option', {value}, settingName(value));
byId('across').value = hasOnlySeeds ? 'graph' : firstChoice();
for (const id of ['across', 'scale']) byId(id).addEventListener('change', showCharts);
showTable();
showCharts();
