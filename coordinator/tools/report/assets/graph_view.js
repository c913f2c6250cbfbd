// A graph on a canvas that can be moved: what the coloring and the map of slow links share.

/** Zooms by the wheel with Ctrl, pans by dragging, and resets on a double click. */
function makeMovable(canvas, home, onZoom) {
  let box = home;
  canvas.style.aspectRatio = home[2] / home[3];
  const show = (next) => {
    box = next;
    canvas.setAttribute('viewBox', box.join(' '));
    onZoom(1 / canvas.getScreenCTM().a);
  };
  canvas.addEventListener('wheel', (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const at =
        new DOMPoint(event.clientX, event.clientY).matrixTransform(canvas.getScreenCTM().inverse());
    const factor = Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 100)));
    show([
      at.x + (box[0] - at.x) * factor, at.y + (box[1] - at.y) * factor, box[2] * factor,
      box[3] * factor
    ]);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (event.buttons !== 1) return;
    const scale = canvas.getScreenCTM().a;
    show([box[0] - event.movementX / scale, box[1] - event.movementY / scale, box[2], box[3]]);
  });
  canvas.addEventListener('dblclick', () => show(home));
  addEventListener('resize', () => show(box));
  show(home);
}

class GraphView {
  /** `describeEdge` and `describeVertex` give the lines of a tip after the first. */
  constructor(canvas, drawing, describeEdge, describeVertex = () => []) {
    this.drawing = drawing;
    this.width = drawing.edges.length > 1000 ? 1.6 : drawing.edges.length > 200 ? 2.4 : 3.5;
    const layers = [0, 1, 2, 3, 4].map(() => svg(canvas, 'g'));
    [this.edgeLayer, this.overlay] = layers;
    this.lines = drawing.edges.map((_, edge) => this.addEdge(this.edgeLayer, edge, {}));
    this.titles = drawing.vertices.map(([name, , , label]) => label ? `${label} (${name})` : name);
    drawing.edges.forEach(([u, v], edge) => {
      const target = this.addEdge(
          layers[2], edge, {class: 'target', stroke: 'transparent', 'stroke-width': 9});
      explain(
          target,
          () => [`${this.titles[u]} – ${this.titles[v]}`, ...describeEdge(edge)].join('\n'));
    });
    this.dots = drawing.vertices.map((_, vertex) => {
      const dot =
          this.addDot(layers[3], vertex, {class: 'vertex', 'stroke-width': 2.2 * this.width});
      explain(dot, () => [this.titles[vertex], ...describeVertex(vertex)].join('\n'));
      return dot;
    });
    this.labels =
        (drawing.vertices.length <= 60 ? drawing.vertices : []).map(([name, x, y, label]) => {
          const text = label || name;
          return svg(layers[4], 'text', {x, y}, text.length > 24 ? text.slice(0, 23) + '…' : text);
        });
    const extent = (axis) => Math.max(1, largest(drawing.vertices.map((vertex) => vertex[axis])));
    this.home = [-70, -50, extent(1) + 140, extent(2) + 100];
    makeMovable(canvas, this.home, (unitsPerPixel) => {
      layers[4].setAttribute('font-size', 11 * unitsPerPixel);
      this.placeLabels(unitsPerPixel);
    });
  }

  addEdge(layer, edge, attributes) {
    const [[, x1, y1], [, x2, y2]] =
        this.drawing.edges[edge].slice(0, 2).map((v) => this.drawing.vertices[v]);
    return svg(layer, 'line', {x1, y1, x2, y2, ...attributes});
  }

  /** A line of no length, as its width stays the same at any zoom. */
  addDot(layer, vertex, attributes) {
    const [, x, y] = this.drawing.vertices[vertex];
    return svg(layer, 'line', {x1: x, y1: y, x2: x, y2: y, ...attributes});
  }

  /** Each label takes a free corner of its vertex, or is hidden until the zoom makes room. */
  placeLabels(unit) {
    const taken = [];
    const [start, end] = [this.home[0], this.home[0] + this.home[2]];
    this.labels.forEach((label, vertex) => {
      const [, x, y] = this.drawing.vertices[vertex];
      const [width, height] = [widthOf(label.textContent) * 11 / FONT.size * unit, 12 * unit];
      const lefts = [x + 5 * unit, x - 5 * unit - width].filter(
          (left) => left >= start && left + width <= end);
      const corners = [y - 3 * unit - height, y + 3 * unit].flatMap(
          (top) => (lefts.length > 0 ? lefts : [x + 5 * unit]).map((left) => ({left, top, width})));
      const free = corners.find(
          (a) => taken.every(
              (b) => a.left > b.left + b.width || b.left > a.left + a.width ||
                  Math.abs(a.top - b.top) > height));
      label.setAttribute('visibility', free ? 'visible' : 'hidden');
      if (!free) return;
      taken.push(free);
      setAttributes(label, {x: free.left, y: free.top + 10 * unit});
    });
  }
}
