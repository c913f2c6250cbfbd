// The page of one run.

function showVerdict() {
  const within = `with ${plural(stats.colors, 'color')} of the ${amount(stats.palette)} allowed`;
  if (stats.outcome !== 'finished') {
    setHeading(`The run did not finish: ${stats.reason}`, false);
  } else if (data.flaw) {
    setHeading(
        `The ${stats.palette > 0 ? 'coloring' : 'output'} failed its check: ${data.flaw}`, false);
  } else {
    const result = stats.palette > 0 ?
        `A proper coloring of all ${plural(stats.edges, 'edge')} ${within}, verified.` :
        stats.verified ? 'The run finished, and its checker accepts the output.' :
                         'The run finished.';
    const warning =
        data.audit?.checks.some((check) => check.verdict === 'warned') ? ', with a warning' : '';
    const audit =
        data.audit ? ` The audit ${data.audit.passed ? 'passed' : 'failed'}${warning}.` : '';
    setHeading(result + audit, data.audit?.passed ?? true);
  }
  const figures = {
    'algorithm': stats.algorithm,
    'mode': stats.mode,
    'vertices': amount(stats.vertices),
    'max degree': amount(stats.max_degree),
    'rounds': BigInt(stats.rounds_exact).toLocaleString('en-US'),
    'active rounds': amount(stats.active_rounds),
    'messages': amount(stats.messages),
    'resent': amount(stats.retransmissions),
    ...(stats.mode === 'virtual' ? {'simulated seconds': amount(stats.network_seconds)} : {}),
    'seconds': amount(stats.run_seconds),
    'transcript': stats.transcript ?? 'incomplete',
  };
  for (const [name, value] of Object.entries(figures)) {
    const pair = html(byId('figures'), 'div');
    html(pair, 'dt', {}, name);
    html(pair, 'dd', {}, value);
  }
}

function showAudit() {
  byId('audit').hidden = false;
  for (const check of data.audit.checks) {
    const row = html(byId('checks'), 'tr');
    html(row, 'th', {}, check.name);
    html(row, 'th', {class: check.verdict}, check.verdict);
    html(row, 'td', {}, check.evidence);
  }
  const titles = {
    changed_edge: 'How far one changed edge moves colors',
    repair: 'How far each repair reaches'
  };
  for (const [name, {method, counts}] of Object.entries(data.audit.distributions)) {
    const pairs = counts.filter((c) => c.distance !== null).map((c) => [c.distance, c.count]);
    const note = `${method[0].toUpperCase()}${method.slice(1)}.`;
    addHistogram(
        {id: name, title: titles[name], note, across: 'distance', counted: 'count'}, pairs, 0,
        pairs.at(-1)?.[0]);
  }
}

function showRounds() {
  if (stats.chains) {
    addChart({
      ...ROUNDS,
      id: 'uncolored',
      counted: 'uncolored edges',
      title: 'Uncolored edges',
      series: [{name: 'uncolored', values: data.buckets.map((bucket) => bucket.uncolored)}],
    });
  }
  addChart({
    ...ROUNDS,
    id: 'traffic',
    counted: 'messages',
    title: 'Messages by stage',
    bars: true,
    series: data.stages.map(
        (name, s) => ({name, values: data.buckets.map((bucket) => bucket.messages[s])})),
  });
}

function showSizes() {
  const cap = stats.bandwidth_bits;
  const sizes =
      data.messageSizes.map((count, bits) => [bits, count]).filter(([, count]) => count > 0);
  addHistogram(
      {
        id: 'sizes',
        title: 'Message sizes',
        note: `The largest had ${stats.max_message_bits} bits, and the cap is ${cap}.`,
        across: 'bits',
        counted: 'messages',
        marks: [{value: cap, label: 'cap', text: `the cap: ${cap} bits`}],
      },
      sizes, 0, cap + Math.ceil(cap / 20));
  if (!stats.chains) return;
  const bySteps =
      Object.entries(stats.chains.by_steps)
          .map(([steps, count]) => `${amount(count)} of ${plural(Number(steps), 'step')}`);
  addHistogram(
      {
        id: 'lengths',
        title: 'Chain lengths',
        note: `Shifted chains: ${bySteps.join(', ')}.`,
        across: 'edges',
        counted: 'chains'
      },
      data.chainLengths, 1, data.chainLengths.at(-1)?.[0]);
}

showVerdict();
byId('extent').textContent =
    (data.drawing.whole ?
         '' :
         `A neighborhood of ${plural(data.drawing.vertices.length, 'vertex', 'vertices')}${
             stats.chains ? ', around the longest chain' : ''}; the captions count within it. `) +
    (data.drawing.placedByFile ? 'Positions are from the graph\'s file. ' : '') +
    (stats.palette > 0 ? 'Point at an edge for its color. ' :
                         'Point at a vertex or an edge for its values. ') +
    'Drag to move, Ctrl and the wheel to zoom, double-click to reset.';
new Drawing(data.drawing);
showPlan();
showTiming();
showRounds();
showSizes();
if (data.audit) showAudit();
drawFigures();
