'use strict';

function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();
}

/** Draws what `options(width)` gives, and again when the size or the colour scheme changes. */
function chart(host, options) {
  const canvas = element('div', 'chart');
  host.append(canvas);
  const instance = echarts.init(canvas, null, {renderer: 'svg'});
  const paint = () => {
    instance.resize();
    instance.setOption({
      animation: false,
      textStyle: {fontFamily: getComputedStyle(document.body).fontFamily},
      grid: {left: 8, right: 24, top: 36, bottom: 30, containLabel: true},
      ...options(canvas.clientWidth),
    }, true);
  };
  paint();
  new ResizeObserver(paint).observe(canvas);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', paint);
}

function axis(format, more) {
  return {
    type: 'value',
    nameTextStyle: {color: colour('quiet'), align: 'left'},
    axisLine: {show: false, onZero: false},
    axisTick: {show: false},
    axisLabel: {color: colour('quiet'), formatter: format, hideOverlap: true},
    splitLine: {lineStyle: {color: colour('grid')}},
    ...more,
  };
}

function across(name, format, more) {
  return axis(format, {
    name,
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: {color: colour('quiet')},
    axisLine: {show: true, onZero: false, lineStyle: {color: colour('line')}},
    axisTick: {show: true, alignWithLabel: true, lineStyle: {color: colour('line')}},
    splitLine: {show: false},
    ...more,
  });
}

/** ECharts would read a string as markup, so the lines are given to it as elements. */
function tooltip(trigger, lines) {
  return {
    trigger,
    confine: true,
    backgroundColor: colour('card'),
    borderColor: colour('line'),
    textStyle: {color: colour('ink'), fontSize: 13},
    formatter: hovered => element('div', 'tip', ...lines([hovered].flat()[0]).map(line => element('div', '', line))),
  };
}

function legend(host, ...entries) {
  host.append(element('div', 'legend', ...entries.map(([name, label]) => {
    const swatch = element('i');
    swatch.style.background = 'var(--' + name + ')';
    return element('span', '', swatch, label);
  })));
}

function drawHistogram(host, {bars, width, whole, nearest, quantity, mean, meanLabel, tailLabel}) {
  const min = Math.min(bars[0][0], mean) - width;
  const max = Math.max(bars[bars.length - 1][0], mean) + width;
  const side = (mean - min) / (max - min);
  chart(host, pixels => {
    const scale = (pixels - 80) / (max - min);
    const roomy = bars.every(bar => 8 * bar[3].length < nearest * scale);
    const series = (column, name) => ({
      type: 'bar',
      barGap: '-100%',
      barWidth: Math.max(2, 0.88 * width * scale),
      itemStyle: {color: colour(name)},
      emphasis: {disabled: true},
      data: bars.map(bar => [bar[0], bar[column]]),
    });
    const xAxis = across(quantity, value => number(value, 10), {
      min, max, minInterval: whole ? 1 : 0, splitNumber: pixels < 500 ? 3 : 8,
    });
    Object.assign(xAxis.axisLabel, {showMinLabel: false, showMaxLabel: false});
    xAxis.axisTick.show = false;
    return {
      xAxis,
      yAxis: axis(percent, {splitNumber: 4}),
      tooltip: tooltip('axis', ({dataIndex}) => [bars[dataIndex][3], 'Chance: ' + percent(bars[dataIndex][1])]),
      series: [{
        ...series(1, 'band'),
        label: {show: roomy, position: 'top', color: colour('quiet'), formatter: ({dataIndex}) => bars[dataIndex][3]},
      }, {
        ...series(2, 'tail'),
        markLine: {
          silent: true,
          symbol: 'none',
          precision: 12,
          lineStyle: {color: colour('ink'), type: 'solid', width: 1.5},
          label: {
            color: colour('ink'),
            fontWeight: 600,
            distance: 14,
            align: side < 0.2 ? 'left' : side > 0.8 ? 'right' : 'center',
            formatter: () => meanLabel,
          },
          data: [{xAxis: mean}],
        },
      }],
    };
  });
  legend(host, ['tail', tailLabel], ['band', 'The other cases']);
}

function drawFans(host, {charts}) {
  for (const {label, axis: unit, rows} of charts) {
    const panel = element('div', 'panel', element('h3', '', label));
    panel.classList.toggle('long', rows.length > 20);
    host.append(panel);
    const line = column => ({type: 'line', silent: true, showSymbol: false, symbol: 'none', data: rows.map(row => row[column])});
    // Each area reaches the floor and covers part of the one before, which works below zero too.
    const area = (column, name) => ({
      ...line(column),
      lineStyle: {width: 0},
      areaStyle: {color: colour(name), opacity: 1, origin: 'start'},
    });
    chart(panel, () => ({
      grid: {left: 8, right: 16, top: 12, bottom: 30, containLabel: true},
      xAxis: across(unit, null, {type: 'category', boundaryGap: false, z: 3, data: rows.map(row => row[0])}),
      yAxis: axis(value => number(value, 10), {scale: true, splitNumber: 4, z: 4}),
      tooltip: tooltip('axis', ({dataIndex}) => {
        const [stage, mean, low, lower, median, upper, high] = rows[dataIndex].map(value => number(value, 5));
        return [unit + ' ' + stage, 'Average: ' + mean, 'Median: ' + median,
          'Middle half: ' + lower + ' to ' + upper, '9 in 10: ' + low + ' to ' + high];
      }),
      series: [area(6, 'wash'), area(5, 'band'), area(3, 'wash'), area(2, 'card'), {
        ...line(1),
        z: 5,
        symbol: 'circle',
        symbolSize: 6,
        showSymbol: rows.length <= 20,
        color: colour('accent'),
      }],
    }));
  }
}

/** Whether a point is far enough from those before it for its label to be read. */
function isClear(points, at, pixels) {
  const apart = (other, column) => {
    const all = points.map(point => point[column]);
    return Math.abs(other[column] - points[at][column]) / (Math.max(...all) - Math.min(...all) || 1);
  };
  return points.slice(0, at).every(other => apart(other, 0) * pixels > 90 || apart(other, 1) > 0.1);
}

function drawLines(host, {x, y, series, labelled}) {
  const format = scale => (scale.percent ? percent : value => number(value));
  const palette = ['accent', 'tail', 'third', 'fourth', 'fifth', 'quiet'];
  const symbols = ['circle', 'rect', 'triangle', 'diamond'];
  chart(host, pixels => ({
    grid: {left: 8, right: labelled ? 56 : 24, top: 40, bottom: 30, containLabel: true},
    xAxis: across(x.name, format(x), {type: x.log ? 'log' : 'value', scale: true, splitNumber: pixels < 500 ? 3 : 6}),
    yAxis: axis(format(y), {name: y.name, nameGap: 24, scale: labelled, splitNumber: 4}),
    tooltip: tooltip('item', ({seriesIndex, dataIndex}) => {
      const [along, up, name] = series[seriesIndex].points[dataIndex];
      return [name, x.name + ': ' + format(x)(along), y.name + ': ' + format(y)(up)];
    }),
    series: series.map(({points}, i) => ({
      type: 'line',
      color: colour(palette[i % palette.length]),
      symbol: symbols[i % symbols.length],
      symbolSize: 9,
      label: {show: labelled, position: [10, -14], color: colour('ink'), formatter: ({dataIndex}) => points[dataIndex][2]},
      data: points.map((point, at) => ({value: point.slice(0, 2), label: {show: labelled && isClear(points, at, pixels)}})),
    })),
  }));
  if (series.length > 1) legend(host, ...series.map(({name}, i) => [palette[i % palette.length], name]));
}
