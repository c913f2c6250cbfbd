// Helpers of both pages. Users' text enters a page only as text nodes.

const data = JSON.parse(document.getElementById('data').textContent);

function byId(id) {
  return document.getElementById(id);
}

/** Numbers are pixels, and lose the digits that no one could see. */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, typeof value === 'number' ? Number(value.toFixed(2)) : value);
  }
}

function pointList(points) {
  return points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
}

function attach(parent, element, attributes, text) {
  setAttributes(element, attributes);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function html(parent, tag, attributes = {}, text = undefined) {
  return attach(parent, document.createElement(tag), attributes, text);
}

function svg(parent, tag, attributes = {}, text = undefined) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return attach(parent, element, attributes, text);
}

/** Shows what `describe` returns while the pointer is on the element. */
function explain(element, describe) {
  const tip = byId('tip');
  const show = (event) => {
    tip.textContent = describe();
    tip.hidden = false;
    tip.style.left =
        `${Math.max(4, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
  };
  element.addEventListener('pointermove', show);
  element.addEventListener('pointerdown', show);
  element.addEventListener('pointerleave', () => tip.hidden = true);
}

// The first seven are Okabe and Ito's, which most people with color blindness can tell apart.
const PAINTS = [
  '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#d9c900', '#6a3d9a', '#8c564b',
  '#7fc241', '#e7298a', '#7f7f7f'
];

function paint(index) {
  return PAINTS[index] ?? `hsl(${index * 137.508 % 360} 70% ${[32, 48, 64][index % 3]}%)`;
}

function addSwatch(legend, color, name) {
  const entry = html(legend, 'span');
  html(entry, 'i').style.background = color;
  entry.append(name);
  return entry;
}

function amount(value) {
  return value.toLocaleString(
      'en-US', Math.abs(value) < 1000 ? {maximumSignificantDigits: 3} : {maximumFractionDigits: 0});
}

function brief(value) {
  const notation = value >= 1e15 || (value > 0 && value < 0.001) ? 'scientific' : 'compact';
  return value.toLocaleString('en-US', {notation, maximumSignificantDigits: 3});
}

function plural(count, noun, nouns = noun + 's') {
  return `${amount(count)} ${count === 1 ? noun : nouns}`;
}

function setHeading(verdict, isGood) {
  byId('title').textContent = data.title;
  document.title = `${data.title} · chromesh`;
  byId('verdict').textContent = verdict;
  byId('verdict').className = isGood ? 'passed' : 'failed';
}
