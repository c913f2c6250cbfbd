// The links and vertices that are slow by plan, and those that rounds waited for.

const MOST_HALOS = 10;

/** From pale to dark blue. */
function delayPaint(share) {
  return `hsl(210 ${Math.round(45 + 40 * share)}% ${Math.round(82 - 62 * share)}%)`;
}

function showHoldups(holdups) {
  for (const {vertex, sender, rounds, seconds} of holdups) {
    const row = html(byId('holdups'), 'tr');
    html(row, 'td', {}, sender === null ? `the step of ${vertex}` : `${sender} → ${vertex}`);
    html(row, 'td', {class: 'number'}, amount(rounds));
    html(row, 'td', {class: 'number'}, amount(1e3 * seconds));
  }
}

/** The rounds and seconds of each edge, in both its directions, and of each vertex. */
function holdupsOn(drawing, holdups) {
  const keyOf = (u, v) => `${Math.min(u, v)} ${Math.max(u, v)}`;
  const edgeOf = new Map(drawing.edges.map(([u, v], edge) => [keyOf(u, v), edge]));
  const [edges, vertices] =
      [drawing.edges, drawing.vertices].map((items) => items.map(() => ({rounds: 0, seconds: 0})));
  for (const [vertex, sender, rounds, seconds] of holdups) {
    const total = sender === null ? vertices[vertex] : edges[edgeOf.get(keyOf(vertex, sender))];
    total.rounds += rounds;
    total.seconds += seconds;
  }
  return {edges, vertices};
}

function holdupInWords({rounds, seconds}) {
  return rounds > 0 ? [`last in ${plural(rounds, 'round')}, for ${amount(1e3 * seconds)} ms`] : [];
}

function drawHalos(view, held) {
  const ranked =
      [...held.edges, ...held.vertices].map(({seconds}) => seconds).sort((a, b) => b - a);
  const isShown = ({seconds}) => seconds > 0 && seconds >= (ranked[MOST_HALOS - 1] ?? 0);
  const halo = (base, {seconds}) =>
      ({class: 'holdup', 'stroke-width': base + 3 + 13 * seconds / ranked[0]});
  held.edges.forEach((total, edge) => {
    if (isShown(total))
      view.edgeLayer.prepend(view.addEdge(view.edgeLayer, edge, halo(view.width, total)));
  });
  held.vertices.forEach((total, vertex) => {
    if (isShown(total)) view.addDot(view.overlay, vertex, halo(view.width + 12, total));
  });
}

function showSlowMap({holdups, stepsMs, delaysMs}, drawing) {
  byId('slow').hidden = false;
  const size = plural(drawing.vertices.length, 'vertex', 'vertices');
  byId('slow-note').textContent =
      (drawing.whole ? '' : `A neighborhood of ${size}, around the worst holdups. `) +
      'A round\'s time beyond the control path counts against the message or the step that came last.';
  const held = holdupsOn(drawing, holdups);
  const view = new GraphView(
      byId('slow-map'), drawing,
      (edge) =>
          [...(delaysMs ? [`delay: ${amount(delaysMs[edge])} ms`] : []),
           ...holdupInWords(held.edges[edge])],
      (vertex) =>
          [...(stepsMs[vertex] > 0 ? [`a step takes ${amount(stepsMs[vertex])} ms`] : []),
           ...holdupInWords(held.vertices[vertex])]);

  const [least, most] = [Math.min(...delaysMs ?? [0]), largest(delaysMs ?? [])];
  const paintOf = (ms) => most > least ? delayPaint((ms - least) / (most - least)) : '#9aa3af';
  view.lines.forEach(
      (line, edge) => setAttributes(
          line, {class: 'link', stroke: paintOf(delaysMs?.[edge]), 'stroke-width': view.width}));
  const fastestMs = Math.min(...stepsMs);
  stepsMs.forEach((ms, vertex) => {
    if (ms > fastestMs)
      setAttributes(view.dots[vertex], {class: 'slow', 'stroke-width': view.width + 9});
  });
  drawHalos(view, held);

  const legend = byId('slow-legend');
  if (most > least) {
    addSwatch(
        legend, `linear-gradient(to right, ${delayPaint(0)}, ${delayPaint(1)})`,
        `delay, ${amount(least)} to ${amount(most)} ms`);
  }
  if (largest(stepsMs) > fastestMs) addSwatch(legend, '#e69f00', 'a slow vertex');
  addSwatch(legend, `${ALARM}73`, 'held rounds up: the wider, the longer');
}
