// Charts over a row of columns, as bars or as lines.

const CHART = {
  left: 58,
  right: 8,
  top: 18,
  bottom: 186
};

/** Under a log scale a bar's height is its total, and it is divided in proportion. */
function drawBars(plot, scale, chart, middleOf, width) {
  const thickness = width > 5 ? Math.min(width * 0.85, 60) : width;
  chart.labels.forEach((_, i) => {
    const total = sum(chart.series.map((series) => series.values[i]));
    let y = scale.at(0);
    chart.series.forEach((series, s) => {
      if (!series.values[i]) return;
      const height = (scale.at(0) - scale.at(total)) * series.values[i] / total;
      y -= height;
      const x = middleOf(i) - thickness / 2;
      svg(plot, 'rect', {class: 'bar', x, y, width: thickness, height, fill: paint(s)});
    });
  });
}

function drawLines(plot, scale, chart, middleOf) {
  chart.series.forEach((series, s) => {
    const points = series.values.map((value, i) => [middleOf(i), scale.at(value)]);
    svg(plot, 'polyline',
        {points: pointList(points), fill: 'none', stroke: paint(s), 'stroke-width': 1.6});
    if (points.length > 40) return;
    for (const [cx, cy] of points) svg(plot, 'circle', {cx, cy, r: 2.5, fill: paint(s)});
  });
}

function drawMarks(plot, marks, middleOf) {
  let free = 0;
  for (const mark of marks) {
    const x = middleOf(mark.column);
    svg(plot, 'line', {
      class: 'mark',
      x1: x,
      x2: x,
      y1: CHART.top - 2,
      y2: CHART.bottom,
      stroke: ALARM,
      'stroke-dasharray': '4 3'
    });
    if (x - widthOf(mark.label) / 2 < free) continue;
    free = x + widthOf(mark.label) / 2 + 2;
    svg(plot, 'text', {x, y: CHART.top - 5, 'text-anchor': 'middle', fill: ALARM}, mark.label);
  }
}

function drawChart(chart, plot, fullWidth) {
  const values = chart.bars ?
      chart.labels.map((_, i) => sum(chart.series.map((series) => series.values[i]))) :
      chart.series.flatMap((series) => series.values);
  const scale = scaleOf(
      chart.bars ? [0, ...values] : values, chart.log && spansDecades(values), CHART.bottom,
      CHART.top);
  const width = (fullWidth - CHART.left - CHART.right) / chart.labels.length;
  const middleOf = (i) => CHART.left + (i + 0.5) * width;

  drawRules(plot, scale, chart.counted, {...CHART, right: fullWidth - CHART.right});
  const stride =
      Math.max(chart.stride ?? 1, roundStep((largest(chart.labels.map(widthOf)) + 18) / width));
  const ticks = chart.labels.map((label, i) => [middleOf(chart.areBins ? i - 0.5 : i), label]);
  drawTicks(plot, ticks.filter((_, i) => i % stride === 0), CHART.bottom, fullWidth);
  drawText(plot, [chart.across], fullWidth / 2, CHART.bottom + 23, {'text-anchor': 'middle'});
  (chart.bars ? drawBars : drawLines)(plot, scale, chart, middleOf, width);
  const marks = chart.marks ?? [];
  drawMarks(plot, marks, middleOf);

  chart.labels.forEach((label, i) => {
    const shown = chart.series.filter((series) => series.values[i] || !chart.bars);
    const near = marks.filter((mark) => Math.abs(mark.column - i) * width <= 4);
    const box = {x: middleOf(i) - width / 2, y: CHART.top, width, height: CHART.bottom - CHART.top};
    addTarget(
        plot, box,
        () => [chart.heading?.(i) ?? `${chart.across}: ${label}`,
               ...shown.map((series) => `${series.name}: ${amount(series.values[i])}`),
               ...near.map((mark) => mark.text)]
                  .join('\n'));
  });
  return CHART.bottom + 39;
}

/**
 * Adds a chart to the page. It has a `title`, a `note`, a label for each column, names for the axes
 * (`across` and `counted`), and `series` of {name, values}. Optional: a `parent`, `bars`, `log`,
 * `areBins` if a label is where its column starts, the least `stride` between labels, `heading(i)`
 * for the tip, and `marks` of {column, label, text}.
 */
function addChart(chart) {
  const keys = chart.series.map(({name}, s) => ({name, color: paint(s)}));
  addFigure(chart.parent ?? byId('charts'), {
    ...chart,
    keys: keys.length > 1 ? keys : [],
    draw: chart.labels.length > 0 ? (plot, width) => drawChart(chart, plot, width) : undefined
  });
}

/** Counts [value, count] pairs in `bins`, which have a `count`, an `indexOf` and a `startOf`. */
function addBinned(chart, counts, bins) {
  const values = Array(counts.length === 0 ? 0 : bins.count).fill(0);
  for (const [value, count] of counts) values[bins.indexOf(value)] += count;
  addChart({
    ...chart,
    labels: values.map((_, i) => bins.startOf(i)),
    marks: chart.marks?.map((mark) => ({...mark, column: bins.indexOf(mark.value)})),
    bars: true,
    log: true,
    series: [{name: chart.counted, values}]
  });
}

/** A bar chart of [whole number, count] pairs, in at most 128 bins from `first` to `last`. */
function addHistogram(chart, counts, first, last) {
  const bin = Math.ceil((last - first + 1) / 128);
  const indexOf = (value) => Math.floor((value - first) / bin);
  const startOf = (i) => String(first + i * bin);
  const heading = (i) =>
      `${chart.across}: ${startOf(i)}` + (bin > 1 ? `–${first + (i + 1) * bin - 1}` : '');
  addBinned({...chart, heading}, counts, {count: indexOf(last) + 1, indexOf, startOf});
}

/** The same for measurements. With a long tail the bins grow, ten to a power of ten. */
function addDistribution(chart, counts) {
  const values = counts.map(([value]) => value);
  const [least, most] = [leastPositive(values), largest(values)];
  let bins;
  let axis = {};
  if (most > 20 * least && !values.includes(0)) {
    const low = 10 * Math.floor(Math.log10(least));
    bins = {
      indexOf: (value) => Math.max(0, Math.floor(10 * Math.log10(value) - low + 1e-9)),
      startOf: (i) => brief(10 ** ((low + i) / 10))
    };
    axis = {across: `${chart.across} (log scale)`, stride: 10};
  } else {
    const step = roundStep((most || 1) / 50);
    bins = {indexOf: (value) => Math.floor(value / step + 1e-9), startOf: (i) => amount(i * step)};
  }
  const heading = (i) => `${bins.startOf(i)} to ${bins.startOf(i + 1)} ${chart.across}`;
  const marks = chart.marks?.map(
      (mark) => ({...mark, value: Math.min(Number(mark.value.toPrecision(3)), most)}));
  addBinned(
      {...chart, ...axis, heading, marks, areBins: true}, counts,
      {...bins, count: bins.indexOf(most) + 2});
}
