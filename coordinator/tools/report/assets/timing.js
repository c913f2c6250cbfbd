// The fault plan of a run, and where its time went.

const stats = data.stats;

function roundsInWords({first, last, rounds}) {
  return rounds === 1 ? `round ${first}` : `rounds ${first} to ${last}`;
}

/** What the charts over the rounds have in common. */
const ROUNDS = {
  across: 'round',
  labels: data.buckets.map(({first}) => first.length > 7 ? Number(first).toExponential(2) : first),
  heading: (i) => roundsInWords(data.buckets[i]),
  note: 'Idle rounds are left out.' +
      (data.roundsPerBucket > 1 ? ` A column is ${data.roundsPerBucket} active ones.` : ''),
  log: true,
};

function showPlan() {
  byId('plan').hidden = data.plan.length === 0;
  for (const [subject, effect] of data.plan) {
    const row = html(byId('rules'), 'tr');
    html(row, 'th', {}, subject);
    html(row, 'td', {}, effect);
  }
}

function priceInWords(total, free) {
  const premise =
      `If each vertex waited only for the messages that it receives, the rounds would take ${
          amount(free)} s`;
  if (free >= total) return `${premise}, so the barrier costs nothing.`;
  return `${premise}. The barrier costs ${amount(total - free)} s of their ${amount(total)} s, or ${
      Math.round(100 * (total - free) / total)}%.`;
}

function showSplit(parent) {
  const parts = Object.keys(PARTS).map((part) => stats[part]);
  const free = stats.barrier_free_seconds;
  addFigure(parent, {
    id: 'split',
    title: 'Where the time went',
    note: priceInWords(sum(parts), free),
    isWide: true,
    ...splitPlot([{label: 'all rounds', parts, free, spread: spreadOf([sum(parts)])}], 'seconds')
  });
  const meanMs = (part) => data.buckets.map(({split, rounds}) => 1e3 * split[part] / rounds);
  addChart({
    ...ROUNDS,
    parent,
    id: 'split_by_round',
    title: 'The time of a round',
    counted: 'ms',
    bars: true,
    log: false,
    series: Object.values(PARTS).map((name, part) => ({name, values: meanMs(part)})),
  });
  const elapsed = (field) => {
    let seconds = 0;
    return data.buckets.map((bucket) => seconds += bucket[field]);
  };
  addChart({
    ...ROUNDS,
    parent,
    id: 'elapsed',
    title: 'Time so far',
    counted: 'seconds',
    note: 'The gap is the price of the barrier.',
    log: false,
    series: [
      {name: 'as it ran', values: elapsed('seconds')},
      {name: 'without a barrier', values: elapsed('barrierFree')}
    ],
  });
}

function showLatency(parent) {
  const columnOf = (round) =>
      Math.min(data.buckets.length - 1, Math.floor(round / data.roundsPerBucket));
  addChart({
    ...ROUNDS,
    parent,
    id: 'latency',
    title: 'Round latency',
    counted: 'ms',
    note: `The slowest round of each column. ${
        data.faults.length > 0 ? 'Dashed lines are events.' : 'No event fired.'}`,
    series: [{name: 'ms', values: data.buckets.map((bucket) => bucket.slowestMs)}],
    marks: data.faults.map(([round, text]) => ({column: columnOf(round), label: '▼', text})),
  });
  const [median, high, most] = ['p50', 'p99', 'max'].map((name) => stats[`latency_${name}_ms`]);
  addDistribution(
      {
        parent,
        id: 'latencies',
        title: 'Rounds by their latency',
        note: `The median is ${amount(median)} ms, the 99th percentile ${
            amount(high)} and the most ${amount(most)}.`,
        across: 'ms',
        counted: 'rounds',
        marks: [[median, 'median'], [high, 'p99']].map(
            ([value, label]) => ({value, label, text: `${label} at ${amount(value)} ms`})),
      },
      data.slowness.latencies);
}

function showTiming() {
  const hasNetwork = stats.daemons > 0 && data.buckets.length > 0;
  if (hasNetwork) showSplit(byId('timing'));
  showLatency(byId(hasNetwork ? 'timing' : 'charts'));
  if (!hasNetwork) return;
  showHoldups(stats.holdups);
  showSlowMap(data.slowness, data.slowness.drawing ?? data.drawing);
  if (!data.slowness.allDelays) return;
  addDistribution(
      {
        id: 'delays',
        title: 'Links by their planned delay',
        note: 'One way, in the slower direction, and without jitter.',
        across: 'ms',
        counted: 'links'
      },
      data.slowness.allDelays);
}
