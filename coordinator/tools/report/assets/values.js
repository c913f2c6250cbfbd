// What programs that color no edges have output, on the graph. The numbers come as text.

/** Up to this many different values get a color each. More share a scale from light to dark. */
const MOST_VALUE_COLORS = 8;

/** Returns a function from a value to its color, and adds the legend for it. */
function valueColors(title, texts) {
  const distinct = [...new Set(texts)]
                       .filter((text) => text !== null)
                       .sort((a, b) => Number(BigInt(a) - BigInt(b)));
  if (distinct.length === 0) return () => null;
  html(byId('colors'), 'span', {}, title);
  const [least, most] = [Number(distinct[0]), Number(distinct.at(-1))];
  const isScale = distinct.length > MOST_VALUE_COLORS;
  const share = (text) => (Number(text) - least) / (most - least || 1);
  const colorOf = (text) => isScale ?
      `hsl(${170 + 100 * share(text)} 65% ${68 - 45 * share(text)}%)` :
      paint(distinct.indexOf(text));
  const shown = isScale ?
      [0, 1, 2, 3, 4].map((i) => distinct[Math.round(i * (distinct.length - 1) / 4)]) :
      distinct;
  for (const text of shown) addSwatch(byId('colors'), colorOf(text), text);
  return (text) => text === null ? null : colorOf(text);
}

class Values {
  constructor(drawing) {
    this.drawing = drawing;
    Object.assign(this, drawing.values);
    this.any = this.vertices.some(([value]) => value !== null) ||
        this.edges.some(([first, second]) => first !== null || second !== null);
  }

  describeVertex(vertex) {
    const [value, input] = this.vertices[vertex];
    return [
      value === null ? 'no value' : `value ${value}`, ...(input === null ? [] : [`input ${input}`])
    ];
  }

  describeEdge(edge) {
    const input = this.edges[edge][2];
    const atEnds = [0, 1]
                       .filter((end) => this.edges[edge][end] !== null)
                       .map(
                           (end) => `${this.edges[edge][end]} at ${
                               this.drawing.vertices[this.drawing.edges[edge][end]][0]}`);
    return [...atEnds, ...(input === null ? [] : [`input ${input}`])];
  }

  /** A vertex's value colors its dot, and a port's the half of the edge at that end. */
  draw(view) {
    byId('drawn').textContent = this.any ? 'The outputs' : 'The graph';
    byId('drawing').setAttribute(
        'aria-label', this.any ? 'The graph with its outputs' : 'The graph');
    byId('chain-legend').hidden = true;
    const ofVertex = valueColors('vertices:', this.vertices.map(([value]) => value));
    this.vertices.forEach(([value], vertex) => {
      if (value === null) return;
      Object.assign(
          view.dots[vertex].style, {stroke: ofVertex(value), strokeWidth: 4.5 * view.width});
      view.labels[vertex]?.append(`: ${value}`);
    });
    view.placeLabels(1 / byId('drawing').getScreenCTM().a);

    const ofPort = valueColors('ports:', this.edges.flatMap(([first, second]) => [first, second]));
    this.edges.forEach((atEnds, edge) => [0, 1].forEach((end) => {
      if (atEnds[end] === null) return;
      const [[, x, y], [, farX, farY]] =
          [end, 1 - end].map((side) => this.drawing.vertices[this.drawing.edges[edge][side]]);
      svg(view.edgeLayer, 'line', {
        class: 'port',
        x1: x,
        y1: y,
        x2: (x + farX) / 2,
        y2: (y + farY) / 2,
        stroke: ofPort(atEnds[end]),
        'stroke-width': 1.5 * view.width
      });
    }));
  }
}
