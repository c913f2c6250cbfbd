// Plots of figures that vary from run to run: boxes for categories, bands along a number, and the
// split of time.

/** The parts of a round's time, as the stats name them and in words. */
const PARTS = {
  control_seconds: 'control path',
  links_seconds: 'waiting on links',
  resends_seconds: 'resends',
  computing_seconds: 'computing',
};

/** Quartiles are interpolated. Nothing if there are no values. */
function spreadOf(values) {
  if (values.length === 0) return undefined;
  const sorted = [...values].sort((a, b) => a - b);
  const [least, lower, median, upper, most] = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const rank = share * (sorted.length - 1);
    const below = sorted[Math.floor(rank)];
    return below + (sorted[Math.ceil(rank)] - below) * (rank % 1);
  });
  return {least, lower, median, upper, most, runs: sorted.length};
}

function spreadInWords({least, median, most, runs}) {
  return amount(median) +
      (least < most ? ` (${amount(least)} to ${amount(most)} in ${plural(runs, 'run')})` : '');
}

/**
 * Draws a row for each of `rows`, over one horizontal scale. A row has a `label`, which is never
 * cut, a `height`, `draw(scale, top, width)` and `describe()`. On a narrow page labels stand above
 * their rows.
 */
function drawRows(plot, width, rows, axis) {
  const isNarrow = width < 460;
  const room = isNarrow ?
      width :
      Math.min(0.36 * width, Math.ceil(largest(rows.map((row) => widthOf(row.label)))) + 1);
  const [left, right] = [isNarrow ? 6 : room + 14, width - 62];
  const scale = scaleOf(axis.values, axis.isLog, left, right, right - left > 400 ? 8 : 5);
  const rules = svg(plot, 'g', {stroke: RULE});
  const rule = (y1, y2) =>
      scale.ticks.map(scale.at).forEach((x) => svg(rules, 'line', {x1: x, x2: x, y1, y2}));
  let y = 2;
  for (const row of rows) {
    const lines = wrap(row.label, room);
    const textHeight = lines.length * FONT.line;
    const height = 10 + (isNarrow ? textHeight + row.height : Math.max(textHeight, row.height));
    const top = isNarrow ? y + textHeight + 4 : y + (height - row.height) / 2;
    if (isNarrow) {
      drawText(plot, lines, 0, y + 1, {class: 'label'});
      rule(top - 2, y + height - 3);
    } else {
      drawText(
          plot, lines, room + 2, y + (height - textHeight) / 2,
          {class: 'label', 'text-anchor': 'end'});
    }
    row.draw(scale, top, width);
    addTarget(plot, {x: 0, y, width, height}, row.describe);
    y += height;
  }
  if (!isNarrow) rule(2, y);
  svg(plot, 'line', {x1: left, x2: right, y1: y, y2: y, stroke: SOFT_INK});
  drawTicks(plot, scale.ticks.map((tick) => [scale.at(tick), brief(tick)]), y, width);
  const name = wrap(axisName(axis.name, scale), right - left);
  drawText(plot, name, (left + right) / 2, y + 23, {'text-anchor': 'middle'});
  return y + 25 + name.length * FONT.line;
}

function drawWhisker(plot, from, to, y, stroke) {
  const [a, b] = [from.toFixed(1), to.toFixed(1)];
  svg(plot, 'path', {class: 'whisker', d: `M${a} ${y - 3}v6m0-3H${b}m0-3v6`, fill: 'none', stroke});
}

/** In a column at the right edge, where no one takes it for the end of a whisker. */
function drawValue(plot, value, width, y) {
  svg(plot, 'text', {x: width - 1, y: y + 4, 'text-anchor': 'end', fill: SOFT_INK}, brief(value));
}

/** Runs that all agree have no box to show, and get a bar. */
function drawBox(plot, scale, spread, top, color, asBar) {
  const [least, lower, median, upper, most] =
      ['least', 'lower', 'median', 'upper', 'most'].map((name) => scale.at(spread[name]));
  if (asBar) {
    const x = scale.at(0);
    svg(plot, 'rect', {class: 'bar', x, y: top, width: median - x, height: 12, fill: color});
  } else {
    drawWhisker(plot, least, most, top + 6, color);
    svg(plot, 'rect', {
      class: 'box',
      x: lower,
      y: top,
      width: upper - lower,
      height: 12,
      fill: color,
      'fill-opacity': 0.4,
      stroke: color
    });
    svg(plot, 'line',
        {x1: median, x2: median, y1: top - 1, y2: top + 13, stroke: color, 'stroke-width': 3});
  }
}

function seriesInWords(series, i) {
  return series.filter(({spreads}) => spreads[i])
      .map(({name, spreads}) => `${name}: ${spreadInWords(spreads[i])}`);
}

function keysOf(series) {
  return series.length > 1 ? series.map(({name}, s) => ({name, color: paint(s)})) : [];
}

function extremesOf(series) {
  return series.flatMap(
      ({spreads}) => spreads.filter(Boolean).flatMap(({least, most}) => [least, most]));
}

/**
 * The `note`, `keys` and `draw` of a figure. It compares `labels` of a setting called `across`, by
 * a figure called `name`. Each of `series` has a `name`, and for each label one of `spreads` or
 * nothing.
 */
function boxPlot({name, across, labels, series, isLog}) {
  const asBars =
      series.every(({spreads}) => spreads.every((one) => !one || one.least === one.most));
  const values = [...extremesOf(series), ...(asBars ? [0] : [])];
  const rowOf = (plot, label, i) => {
    const present =
        series.map(({spreads}, s) => [spreads[i], paint(s)]).filter(([spread]) => spread);
    return {
      label,
      height: Math.max(1, present.length) * 16 - 4,
      draw: (scale, top, width) => present.forEach(([spread, color], place) => {
        drawBox(plot, scale, spread, top + 16 * place, color, asBars);
        drawValue(plot, spread.median, width, top + 16 * place + 6);
      }),
      describe: () => [`${across}: ${label}`, ...seriesInWords(series, i)].join('\n')
    };
  };
  return {
    note: asBars ? 'A bar is one run, or several that agree.' :
                   'Median, quartiles and range of the runs. The number is the median.',
    keys: keysOf(series),
    draw: (plot, width) => drawRows(
        plot, width, labels.map((label, i) => rowOf(plot, label, i)), {name, values, isLog})
  };
}

/** Maps ascending numbers to pixels, by their logarithms if that spaces them more evenly. */
function settingScale(numbers, from, to) {
  const placing = (transform) => {
    const [first, last] = [transform(numbers[0]), transform(numbers.at(-1))];
    return (number) => from + (to - from) * (transform(number) - first) / (last - first);
  };
  const narrowest = (at) => Math.min(...numbers.slice(1).map((n, i) => at(n) - at(numbers[i])));
  const [least, most] = [leastPositive(numbers), numbers.at(-1)];
  const zero = Math.log(least) - Math.log(most / least) / 4;
  const linear = placing((number) => number);
  const log = placing((number) => number > 0 ? Math.log(number) : zero);
  const isLog = most >= 16 * least && narrowest(log) > 2 * narrowest(linear);
  return {isLog, at: isLog ? log : linear};
}

/** Dashes tell lines apart in print, and let one show through another. */
function lineStyle(index) {
  const dashes = ['none', '7 3', '2 3', '8 3 2 3'][index % 4];
  return {fill: 'none', stroke: paint(index), 'stroke-width': 2, 'stroke-dasharray': dashes};
}

function lineKey({name}, index) {
  return {
    name,
    draw: (plot, x, y) =>
        svg(plot, 'line', {x1: x - 10, x2: x + 10, y1: y, y2: y, ...lineStyle(index)})
  };
}

function drawBand(plot, bands, points, index) {
  const color = paint(index);
  const line = (name) => points.map(({x, y}) => [x, y(name)]);
  for (const [low, high, opacity] of [['least', 'most', 0.08], ['lower', 'upper', 0.18]]) {
    svg(bands, 'polygon', {
      class: 'band',
      points: pointList([...line(low), ...line(high).reverse()]),
      fill: color,
      'fill-opacity': opacity
    });
  }
  svg(plot, 'polyline', {points: pointList(line('median')), ...lineStyle(index)});
  for (const {x, y} of points) {
    svg(plot, 'circle', {cx: x, cy: y('median'), r: 3, fill: color});
    if (points.length === 1)
      svg(plot, 'line', {x1: x, x2: x, y1: y('least'), y2: y('most'), stroke: color});
  }
}

/** As boxPlot(), for a setting whose labels stand for `numbers`: at least two, and ascending. */
function bandPlot({name, across, labels, numbers, series, isLog}) {
  const draw = (plot, width) => {
    const [left, right, top, bottom] = [58, width - 4, 8, 248];
    const up = scaleOf(extremesOf(series), isLog, bottom, top);
    const along = settingScale(numbers, left + 14, right - 14);
    const xs = numbers.map(along.at);
    drawRules(plot, up, name, {left, right, top, bottom});
    const bands = svg(plot, 'g');
    drawTicks(
        plot,
        xs.map((x, i) => [x, numbers[i].toLocaleString('en-US', {maximumSignificantDigits: 9})]),
        bottom, width);
    drawText(
        plot, [axisName(across, along)], (left + right) / 2, bottom + 23,
        {'text-anchor': 'middle'});
    series.forEach(({spreads}, s) => {
      const points =
          spreads.map((spread, i) => spread && {x: xs[i], y: (name) => up.at(spread[name])});
      drawBand(plot, bands, points.filter(Boolean), s);
    });
    xs.forEach((x, i) => {
      const [from, to] =
          [i > 0 ? (xs[i - 1] + x) / 2 : left, i + 1 < xs.length ? (x + xs[i + 1]) / 2 : right];
      addTarget(
          plot, {x: from, y: top, width: to - from, height: bottom - top},
          () => [`${across}: ${labels[i]}`, ...seriesInWords(series, i)].join('\n'));
    });
    return bottom + 39;
  };
  return {
    note: 'The line is the median; the bands are the quartiles and the range of the runs.',
    keys: keysOf(series).map(lineKey),
    draw
  };
}

/**
 * The `keys` and `draw` of a figure of where time went. Each of `bars` has a `label`, and unless no
 * run succeeded the seconds of its `parts`, those without a barrier (`free`), and a `spread` of
 * totals.
 */
function splitPlot(bars, name) {
  const names = Object.values(PARTS);
  const known = bars.filter((bar) => bar.parts);
  const varies = known.some(({spread}) => spread.lower < spread.upper);
  const drawBar = (plot, {parts, free, spread}, scale, top, fullWidth) => {
    parts.forEach((seconds, part) => {
      const x = scale.at(sum(parts.slice(0, part)));
      const width = scale.at(seconds) - scale.at(0);
      if (width >= 0.05)
        svg(plot, 'rect', {class: 'bar', x, y: top, width, height: 18, fill: paint(part)});
    });
    if (varies) drawWhisker(plot, scale.at(spread.lower), scale.at(spread.upper), top + 9, INK);
    drawDiamond(plot, scale.at(free), top + 9, {class: 'free'});
    drawValue(plot, sum(parts), fullWidth, top + 9);
  };
  const rowOf = (plot, bar) => ({
    label: bar.label,
    height: 18,
    draw: (...place) => bar.parts && drawBar(plot, bar, ...place),
    describe: () => !bar.parts ? bar.label :
                                 [
                                   bar.label, `in all: ${amount(sum(bar.parts))} s`,
                                   ...names.map((part, i) => `${part}: ${amount(bar.parts[i])} s`),
                                   `without a barrier: ${amount(bar.free)} s`
                                 ].join('\n')
  });
  const values = known.flatMap(({parts, spread, free}) => [sum(parts), spread.upper, free]);
  const quartiles = {
    name: 'quartiles',
    draw: (plot, x, y) => drawWhisker(plot, x - 7, x + 7, y, INK)
  };
  return {
    keys: [
      ...names.map((part, i) => ({name: part, color: paint(i)})),
      {name: 'without a barrier', draw: drawDiamond}, ...(varies ? [quartiles] : [])
    ],
    draw: (plot, width) =>
        drawRows(plot, width, bars.map((bar) => rowOf(plot, bar)), {name, values})
  };
}
