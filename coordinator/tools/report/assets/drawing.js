// The graph, and a slider that goes through the chains of each epoch and the network's changes.

/** The moments that the slider stops at. `done` is the count of epochs whose shifts are over. */
function framesOf(drawing) {
  const frames = [];
  if (drawing.epochs.length > 0) frames.push({done: 0, caption: 'At the start'});
  drawing.epochs.forEach(({epoch, chains, change, links, recolored}, done) => {
    if (change) {
      frames.push({done: done + 1, caption: change, links});
      return;
    }
    if (recolored) {
      frames.push({
        done: done + 1,
        links: recolored.map(([edge]) => edge),
        caption: `A change has left ${plural(recolored.length, 'edge')} with another color or none`
      });
      return;
    }
    if (epoch === 0) {
      frames.push({
        done: done + 1,
        caption: `The greedy start and the fan trials have colored ${plural(chains.length, 'edge')}`
      });
      return;
    }
    const steps = chains.reduce((most, chain) => Math.max(most, chain.centers.length), 1);
    for (let step = 1; step <= steps; ++step) {
      const growing = chains.filter((chain) => chain.centers.length >= step).length;
      frames.push({
        done,
        chains,
        step,
        caption: `Epoch ${epoch}, step ${step}: built for ${plural(growing, 'chain')}`
      });
    }
    frames.push({
      done: done + 1,
      chains,
      step: steps,
      caption: `Epoch ${epoch}: ${plural(chains.length, 'chain')} shifted`
    });
  });
  const skipped = drawing.epochsCut ? ', after more epochs than this page has room for' : '';
  frames.push({isEnd: true, caption: `At the end${skipped}`});
  return frames;
}

/** The edges' colors, and the edges and vertices that are not there. */
function stateAt(drawing, frame) {
  const colors = drawing.edges.map(([, , initial, final]) => frame.isEnd ? final : initial);
  const absent = frame.isEnd ? drawing.absentAtEnd : drawing.absentAtStart;
  const [edges, vertices] = [new Set(absent.edges), new Set(absent.vertices)];
  for (const stop of drawing.epochs.slice(0, frame.done ?? 0)) {
    for (const chain of stop.chains ?? []) {
      for (const [edge, , , color] of chain.edges) colors[edge] = color;
    }
    for (const [edge, color] of stop.recolored ?? []) colors[edge] = color;
    if (!stop.change) continue;
    const mark = (set, item) => stop.adds ? set.delete(item) : set.add(item);
    for (const edge of stop.links) {
      colors[edge] = null;
      mark(edges, edge);
    }
    if (stop.vertex !== null) mark(vertices, stop.vertex);
  }
  return {colors, absent: {edges, vertices}};
}

class Drawing {
  constructor(drawing) {
    this.drawing = drawing;
    this.values = drawing.values && new Values(drawing);
    this.colorsEdges = !this.values;
    this.frames = framesOf(drawing);
    this.view = new GraphView(
        byId('drawing'), drawing, (edge) => this.describe(edge),
        (vertex) => this.values?.describeVertex(vertex) ?? []);
    if (this.values) {
      this.values.draw(this.view);
    } else {
      this.addLegend();
    }
    this.addControls();
  }

  describe(edge) {
    if (this.absent.edges.has(edge)) return ['not there at this point'];
    if (this.values) return this.values.describeEdge(edge);
    const color = this.colors[edge] === null ? 'uncolored' : `color ${this.colors[edge]}`;
    return [this.roles.has(edge) ? `${color}, in the ${this.roles.get(edge)}` : color];
  }

  addLegend() {
    const used =
        [...new Set(this.drawing.edges.map((edge) => edge[3]))].filter((color) => color !== null);
    used.sort((a, b) => a - b);
    for (const color of used.slice(0, 40)) {
      const entry = addSwatch(byId('colors'), paint(color), String(color));
      entry.addEventListener('pointerenter', () => this.show(color));
      entry.addEventListener('pointerleave', () => this.show());
    }
    if (used.length > 40) html(byId('colors'), 'span', {}, `and ${used.length - 40} more`);
  }

  addControls() {
    const slider = byId('frame');
    const last = this.frames.length - 1;
    slider.max = last;
    slider.value = /^#\d+$/.test(location.hash) ? location.hash.slice(1) : last;
    slider.parentElement.hidden = last === 0;
    let timer = null;
    const setPlaying = (isPlaying) => {
      clearInterval(timer);
      timer = isPlaying ? setInterval(() => go(slider.valueAsNumber + 1), 900) : null;
      byId('play').textContent = isPlaying ? 'Pause' : 'Play';
    };
    const go = (frame) => {
      slider.value = frame;
      if (frame >= last) setPlaying(false);
      this.show();
    };
    byId('play').addEventListener('click', () => {
      if (slider.valueAsNumber === last) go(0);
      setPlaying(timer === null);
    });
    slider.addEventListener('input', () => this.show());
    this.show();
  }

  paintEdge(line, edge, width) {
    const color = this.colors[edge];
    const kind = color === null && this.colorsEdges ? 'uncolored' : '';
    line.setAttribute('class', this.absent.edges.has(edge) ? 'absent' : kind);
    line.setAttribute('stroke', color === null ? '#9aa3af' : paint(color));
    line.setAttribute('stroke-width', width);
  }

  /** Draws the slider's frame, with all colors but `onlyColor` dimmed if there is one. */
  show(onlyColor = undefined) {
    const frame = this.frames[byId('frame').valueAsNumber];
    Object.assign(this, stateAt(this.drawing, frame));
    this.roles = new Map();
    const left =
        this.colors.filter((color, edge) => color === null && !this.absent.edges.has(edge)).length;
    byId('caption').textContent = this.colorsEdges ? `${frame.caption}; ${amount(left)} uncolored` :
        this.frames.length > 1 ? frame.caption :
                                 '';
    this.view.lines.forEach((line, edge) => {
      this.paintEdge(line, edge, this.view.width);
      line.classList.toggle(
          'dim', onlyColor === undefined ? !!frame.chains : this.colors[edge] !== onlyColor);
    });

    this.view.overlay.replaceChildren();
    for (const edge of frame.links ?? []) {
      this.view.addEdge(
          this.view.overlay, edge, {class: 'changed', 'stroke-width': this.view.width + 10});
    }
    const centers = new Set();
    for (const chain of frame.chains ?? []) {
      chain.centers.slice(0, frame.step).forEach((center) => centers.add(center));
      for (const [edge, step, inFan] of chain.edges.filter(([, step]) => step <= frame.step)) {
        const role = inFan ? 'fan' : 'path';
        this.roles.set(edge, `${role} of step ${step}`);
        this.view.addEdge(
            this.view.overlay, edge, {class: role, 'stroke-width': this.view.width + 6});
        this.view.addEdge(
            this.view.overlay, edge, {stroke: '#fff', 'stroke-width': this.view.width + 2});
        this.paintEdge(
            this.view.addEdge(this.view.overlay, edge, {}), edge,
            this.view.width + (this.colors[edge] === null ? 0 : 1.5));
      }
    }
    this.view.dots.forEach((dot, vertex) => {
      dot.setAttribute(
          'class',
          centers.has(vertex)                  ? 'center' :
              this.absent.vertices.has(vertex) ? 'vertex absent' :
                                                 'vertex');
      dot.setAttribute(
          'stroke-width', centers.has(vertex) ? this.view.width + 11 : 2.2 * this.view.width);
    });
  }
}
