// What all plots share: scales, text that fits, a legend, and saving. A plot is drawn at the width
// that it is shown at, and is styled by attributes alone, so that a saved one needs nothing else.

const FONT = {
  size: 12,
  line: 14,
  family: 'Helvetica, Arial, sans-serif'
};
const INK = '#1c2430';
const SOFT_INK = '#5b6573';
const RULE = '#dde1e7';
const ALARM = '#b3261e';
// The margin also leaves room for a viewer whose font is wider.
const SAVED = {
  width: 720,
  margin: 12
};

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = `${FONT.size}px ${FONT.family}`;

function widthOf(text) {
  return ruler.measureText(text).width;
}

/** Breaks text into lines: between words, or within one that is too long by itself. */
function wrap(text, width) {
  const lines = [''];
  for (const word of text.split(/(?<= )/)) {
    const fits = widthOf(word.trimEnd()) <= width;
    for (const piece of fits ? [word] : word) {
      if (lines.at(-1) && widthOf((lines.at(-1) + piece).trimEnd()) > width) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines;
}

function drawText(plot, lines, x, top, attributes = {}) {
  const text = svg(plot, 'text', attributes);
  lines.forEach((line, i) => svg(text, 'tspan', {x, y: top + 11 + i * FONT.line}, line));
}

function sum(values) {
  return values.reduce((total, value) => total + (value ?? 0), 0);
}

function largest(values) {
  return values.reduce((a, b) => b > a ? b : a, 0);
}

function leastPositive(values) {
  return values.reduce((a, b) => b > 0 && b < a ? b : a, largest(values));
}

function spansDecades(values) {
  return largest(values) > 50 * leastPositive(values);
}

/** The least of 1, 2, 5, 10, 20… times a power of ten that is at least `span`. */
function roundStep(span) {
  const unit = 10 ** Math.floor(Math.log10(span));
  return [1, 2, 5, 10].map((n) => n * unit).find((step) => step >= span * (1 - 1e-9));
}

/**
 * Maps values to the pixels `from`..`to`, with ticks to rule. A log scale has a place for 0 too.
 */
function scaleOf(values, isLog, from, to, mostSteps = 5) {
  const most = largest(values);
  const place = (share) => from + share * (to - from);
  if (isLog && most > 0) {
    const [low, high] =
        [-Math.log10(roundStep(1 / leastPositive(values))), Math.log10(roundStep(most))];
    const decades = Math.max(0.3, high - low);
    const gap = values.includes(0) ? Math.max(0.2, decades / 7) : 0;
    const share = (value) => value > 0 ? (Math.log10(value) - low + gap) / (decades + gap) : 0;
    const ticks = [...(gap > 0 ? [0] : []), ...logTicks(low, high, mostSteps)];
    return {ticks, isLog, at: (value) => place(share(value))};
  }
  const areCounts = values.every(Number.isInteger);
  const step = Math.max(areCounts ? 1 : 0, roundStep((most || 1) / mostSteps));
  const ticks = Array.from({length: Math.ceil((most || 1) / step) + 1}, (_, i) => i * step);
  return {ticks, isLog: false, at: (value) => place(value / ticks.at(-1))};
}

/** Round numbers between two powers of ten, which need not be whole. */
function logTicks(low, high, mostSteps) {
  const multiples = 3 * (high - low) <= mostSteps + 3 ? [1, 2, 5] : [1];
  const stride = Math.ceil((high - low) / mostSteps) || 1;
  const ticks = [];
  for (let power = Math.floor(low); power <= high + 1e-9; power += stride) {
    ticks.push(...multiples.map((multiple) => multiple * 10 ** power));
  }
  return ticks.filter((tick) => Math.log10(tick) > low - 1e-9 && Math.log10(tick) < high + 1e-9);
}

function axisName(name, scale) {
  return scale.isLog ? `${name} (log scale)` : name;
}

/** Rules a vertical scale, and names it along its side. */
function drawRules(plot, scale, name, {left, right, top, bottom}) {
  svg(plot, 'text',
      {transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, 'text-anchor': 'middle'},
      axisName(name, scale));
  for (const tick of scale.ticks) {
    const y = scale.at(tick);
    svg(plot, 'line', {x1: left, x2: right, y1: y, y2: y, stroke: RULE});
    svg(plot, 'text', {x: left - 6, y: y + 4, 'text-anchor': 'end', fill: SOFT_INK}, brief(tick));
  }
}

/** Labels [x, text] pairs, which ascend, but for those that would touch the one before. */
function drawTicks(plot, ticks, y, width) {
  let free = 0;
  for (const [x, text] of ticks) {
    const half = widthOf(text) / 2;
    const middle = Math.max(half, Math.min(x, width - half));
    if (middle - half < free) continue;
    free = middle + half + 8;
    svg(plot, 'line', {x1: x, x2: x, y1: y, y2: y + 4, stroke: SOFT_INK});
    svg(plot, 'text',
        {class: 'tick', x: middle, y: y + 18, 'text-anchor': 'middle', fill: SOFT_INK}, text);
  }
}

function drawDiamond(plot, x, y, attributes = {}) {
  svg(plot, 'path',
      {d: `M${x.toFixed(1)} ${y - 5}l5 5-5 5-5-5z`, fill: '#fff', stroke: INK, ...attributes});
}

/** `keys` are {name, color} or {name, draw(plot, x, y)}. Returns where the legend ends. */
function drawLegend(plot, keys, top, width) {
  let [x, y, bottom] = [0, top + 6, top];
  for (const key of keys) {
    const lines = wrap(key.name, width - 26);
    const needed = 24 + largest(lines.map(widthOf));
    if (x > 0 && x + needed > width) [x, y] = [0, bottom + 3];
    if (key.draw) {
      key.draw(plot, x + 10, y + 7);
    } else {
      svg(plot, 'rect', {x: x + 3, y: y + 2, width: 14, height: 10, fill: key.color});
    }
    drawText(plot, lines, x + 24, y, {class: 'key'});
    x += needed + 14;
    bottom = Math.max(bottom, y + lines.length * FONT.line);
  }
  return bottom;
}

function addTarget(plot, box, describe) {
  explain(svg(plot, 'rect', {class: 'target', fill: 'transparent', ...box}), describe);
}

function drawFigure(figure, parent, width) {
  const plot = svg(parent, 'svg', {
    class: 'chart',
    role: 'img',
    'aria-label': figure.title,
    'font-family': FONT.family,
    'font-size': FONT.size,
    fill: INK
  });
  const height =
      Math.ceil(drawLegend(plot, figure.keys ?? [], figure.draw(plot, width), width)) + 2;
  setAttributes(plot, {width, height, viewBox: `0 0 ${width} ${height}`});
  return plot;
}

function saveFigure(figure) {
  const plot =
      drawFigure(figure, document.createDocumentFragment(), SAVED.width - 2 * SAVED.margin);
  const [corner, width, height] =
      [-SAVED.margin, SAVED.width, Number(plot.getAttribute('height')) + 2 * SAVED.margin];
  setAttributes(plot, {width, height, viewBox: `${corner} ${corner} ${width} ${height}`});
  for (const target of plot.querySelectorAll('.target')) target.remove();
  plot.prepend(
      svg(plot, 'title', {}, figure.title),
      svg(plot, 'rect', {x: corner, y: corner, width, height, fill: '#fff'}));
  // XML has no place for most control characters.
  const text = new XMLSerializer().serializeToString(plot).replace(/[\0-\x08\x0b-\x1f]/g, '�');
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text, '\n'], {type: 'image/svg+xml'}));
  link.download = `${data.title.replace(/\.[^.]*$/, '')}-${figure.id}.svg`;
  link.click();
}

const figures = new Map();

/**
 * Adds a section with an `id`, a `title` and a `note`. Its `draw(plot, width)` returns the height
 * that it took, and `keys` are its legend. Nothing is drawn until drawFigures(), when widths are
 * settled.
 */
function addFigure(parent, figure) {
  const section = html(parent, 'section', {id: figure.id, class: figure.isWide ? 'wide' : ''});
  const head = html(section, 'div', {class: 'head'});
  html(head, 'h2', {}, figure.title);
  html(section, 'p', {class: 'note'}, figure.draw ? figure.note : 'None.');
  if (!figure.draw) return;
  html(head, 'button', {type: 'button', class: 'save'}, 'Save SVG')
      .addEventListener('click', () => saveFigure(figure));
  figures.set(html(section, 'div'), figure);
}

function drawFigures() {
  for (const [frame, figure] of figures) {
    if (!frame.isConnected) figures.delete(frame);
    if (!frame.isConnected || frame.clientWidth === figure.drawnWidth) continue;
    figure.drawnWidth = frame.clientWidth;
    frame.replaceChildren();
    drawFigure(figure, frame, Math.max(240, figure.drawnWidth));
  }
}

addEventListener('resize', drawFigures);
