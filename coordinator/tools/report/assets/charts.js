// Charts over a row of columns, as bars or as lines.

const CHART = {
  width: 600,
  height: 220,
  left: 48,
  right: 14,
  top: 16,
  bottom: 36
};

/** A scale from values to heights, with the values to rule. A log scale still has a place for 0. */
function verticalScale(largest, smallest, isLog) {
  const span = CHART.height - CHART.top - CHART.bottom;
  const toHeight = (share) => CHART.height - CHART.bottom - share * span;
  if (isLog && largest > 0) {
    const low = Math.floor(Math.log10(smallest));
    const decades = Math.max(1, Math.ceil(Math.log10(largest)) - low);
    const stride = Math.ceil(decades / 6);
    const ticks = [0];
    for (let power = 0; power <= decades; power += stride) ticks.push(10 ** (low + power));
    const share = (value) => value > 0 ? (Math.log10(value) - low + 0.4) / (decades + 0.4) : 0;
    return {ticks, at: (value) => toHeight(share(value))};
  }
  const isCount = Number.isInteger(largest) && Number.isInteger(smallest);
  const unit = Math.max(isCount ? 1 : 0, 10 ** Math.floor(Math.log10((largest || 1) / 4)));
  const step = [1, 2, 5, 10].map((n) => n * unit).find((n) => 4 * n >= (largest || 1));
  const ticks = Array.from({length: Math.ceil((largest || 1) / step) + 1}, (_, i) => i * step);
  return {ticks, at: (value) => toHeight(value / ticks.at(-1))};
}

function drawAxes(plot, scale, chart, middleOf) {
  for (const tick of scale.ticks) {
    const y = scale.at(tick);
    svg(plot, 'line', {class: 'rule', x1: CHART.left, x2: CHART.width - CHART.right, y1: y, y2: y});
    svg(plot, 'text', {x: CHART.left - 6, y: y + 4, 'text-anchor': 'end'}, brief(tick));
  }
  const labels = chart.labels.map((label) => label.length > 22 ? label.slice(0, 21) + '…' : label);
  const room = Math.floor(72 / (Math.max(...labels.map((label) => label.length)) + 3));
  const stride = Math.ceil(labels.length / Math.min(room, 12));
  for (let i = 0; i < labels.length; i += stride) {
    const x = middleOf(i);
    const anchor = labels[i].length > 12 && x < CHART.left + 30 ? 'start' : 'middle';
    svg(plot, 'text', {x, y: CHART.height - CHART.bottom + 15, 'text-anchor': anchor}, labels[i]);
  }
  svg(plot, 'text', {x: CHART.width / 2, y: CHART.height - 3, 'text-anchor': 'middle'},
      chart.across);
}

/** Under a log scale a bar's height is its total, and it is divided in proportion. */
function drawBars(plot, scale, chart, middleOf, width) {
  chart.labels.forEach((_, i) => {
    const total = chart.series.reduce((sum, series) => sum + (series.values[i] ?? 0), 0);
    let y = scale.at(0);
    chart.series.forEach((series, s) => {
      if (!series.values[i]) return;
      const height = (scale.at(0) - scale.at(total)) * series.values[i] / total;
      const thickness = width > 5 ? Math.min(width * 0.85, 60) : width;
      y -= height;
      svg(plot, 'rect', {
        class: 'bar',
        x: middleOf(i) - thickness / 2,
        y,
        width: thickness,
        height,
        fill: paint(s)
      });
    });
  });
}

function drawLines(plot, scale, chart, middleOf) {
  chart.series.forEach((series, s) => {
    const columns = chart.labels.map((_, i) => i).filter((i) => series.values[i] !== undefined);
    const points = columns.map((i) => `${middleOf(i)},${scale.at(series.values[i])}`).join(' ');
    svg(plot, 'polyline', {points, fill: 'none', stroke: paint(s), 'stroke-width': 1.6});
    if (chart.labels.length > 40) return;
    for (const i of columns) {
      svg(plot, 'circle', {cx: middleOf(i), cy: scale.at(series.values[i]), r: 3, fill: paint(s)});
      if (!series.ranges) continue;
      const [y1, y2] = series.ranges[i].map(scale.at);
      svg(plot, 'line', {x1: middleOf(i), x2: middleOf(i), y1, y2, stroke: paint(s)});
    }
  });
}

/**
 * Adds a chart to the page. It has a `title`, a `note`, a label for each column and a name for them
 * all (`across`), and `series` of {name, values, ranges?}. Optional: `bars`, `log`, `heading(i)`
 * for the tip, and `marks` of {column, label, text}.
 */
function addChart(chart) {
  const section = html(byId('charts'), 'section', {id: chart.id});
  html(section, 'h2', {}, chart.title);
  html(section, 'p', {class: 'note'}, chart.labels.length > 0 ? chart.note : 'None.');
  if (chart.labels.length === 0) return;

  const values = chart.bars ?
      chart.labels.map(
          (_, i) => chart.series.reduce((sum, series) => sum + (series.values[i] ?? 0), 0)) :
      chart.series.flatMap((series) => series.ranges?.flat() ?? series.values);
  const positive = values.filter((value) => value > 0);
  const largest = positive.reduce((a, b) => Math.max(a, b), 0);
  const smallest = positive.reduce((a, b) => Math.min(a, b), largest);
  const scale = verticalScale(largest, smallest, chart.log && largest > 50 * smallest);
  const width = (CHART.width - CHART.left - CHART.right) / chart.labels.length;
  const middleOf = (i) => CHART.left + (i + 0.5) * width;

  const plot = svg(section, 'svg', {
    class: 'chart',
    viewBox: `0 0 ${CHART.width} ${CHART.height}`,
    role: 'img',
    'aria-label': chart.title
  });
  drawAxes(plot, scale, chart, middleOf);
  (chart.bars ? drawBars : drawLines)(plot, scale, chart, middleOf, width);
  const marks = chart.marks ?? [];
  for (const mark of marks) {
    const x = middleOf(mark.column);
    svg(plot, 'line', {class: 'mark', x1: x, x2: x, y1: CHART.top - 2, y2: scale.at(0)});
    svg(plot, 'text', {class: 'mark', x, y: CHART.top - 5, 'text-anchor': 'middle'}, mark.label);
  }
  chart.labels.forEach((label, i) => {
    const target = svg(plot, 'rect', {
      class: 'target',
      x: middleOf(i) - width / 2,
      y: CHART.top,
      width,
      height: scale.at(0) - CHART.top
    });
    explain(
        target,
        () => [chart.heading?.(i) ?? `${chart.across}: ${label}`,
               ...chart.series
                   .filter((series) => series.values[i] || (!chart.bars && series.values[i] === 0))
                   .map((series) => `${series.name}: ${amount(series.values[i])}`),
               ...marks.filter((mark) => Math.abs(mark.column - i) * width <= 4)
                   .map((mark) => mark.text)]
                  .join('\n'));
  });
  if (chart.series.length < 2) return;
  const legend = html(section, 'div', {class: 'legend'});
  chart.series.forEach((series, s) => addSwatch(legend, paint(s), series.name));
}

/** A bar chart of [value, count] pairs, in at most 128 bins from `first` to `last`. */
function addHistogram(chart, counts, first, last) {
  const bin = Math.ceil((last - first + 1) / 128);
  const columnOf = (value) => Math.floor((value - first) / bin);
  const values = Array(counts.length === 0 ? 0 : columnOf(last) + 1).fill(0);
  for (const [value, count] of counts) values[columnOf(value)] += count;
  const labels = values.map((_, i) => String(first + i * bin));
  const heading = (i) =>
      `${chart.across}: ${labels[i]}` + (bin > 1 ? `–${first + (i + 1) * bin - 1}` : '');
  const marks = chart.marks?.map((mark) => ({...mark, column: columnOf(mark.value)}));
  addChart({
    ...chart,
    labels,
    heading,
    marks,
    bars: true,
    log: true,
    series: [{name: chart.counted, values}]
  });
}
