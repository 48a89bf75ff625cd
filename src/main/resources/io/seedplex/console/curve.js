// A line chart of reach against the number of seeds or rounds, drawn by uPlot.
import { h } from './dom.js';
import { count, people } from './format.js';
import uPlot from './uplot/uPlot.esm.js';

const HEIGHT = 240;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const WHOLE_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];

const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(name).trim();

export function runningTotals(values) {
  let total = 0;
  return values.map((value) => (total += value));
}

/** `unit` labels the x axis, and `values[n]` is the reach after n of that unit, from 0 on. */
export function curve(unit, values) {
  const last = values.length - 1;
  const holder = h('div', {
    class: 'curve', role: 'img',
    'aria-label': `Reach rises from ${people(values[0])} at 0 to ${people(values[last])} at ${last} ${unit.toLowerCase()}.`,
  });
  let plot;
  const sizes = new ResizeObserver(([{ contentRect: { width } }]) => {
    if (!holder.isConnected) {
      sizes.disconnect();
      plot?.destroy();
    } else if (plot) {
      plot.setSize({ width, height: HEIGHT });
    } else {
      requestAnimationFrame(() => (plot ??= new uPlot(options(unit, last, width), [[...values.keys()], values], holder)));
    }
  });
  sizes.observe(holder);
  return holder;
}

function options(unit, last, width) {
  const axis = {
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
    stroke: colour('--muted'),
    grid: { stroke: colour('--line'), width: 1 },
    ticks: { show: false },
    gap: 8,
  };
  return {
    width,
    height: HEIGHT,
    cursor: { y: false, drag: { x: false } },
    scales: {
      x: { time: false, range: [0, Math.max(1, last)] },
      y: { range: (plot, least, most) => [0, Math.max(1, most) * 1.05] },
    },
    axes: [
      { ...axis, incrs: WHOLE_STEPS, size: 30 },
      { ...axis, size: 48, values: (plot, ticks) => ticks.map((tick) => COMPACT.format(tick)) },
    ],
    series: [
      { label: unit, value: (plot, x) => count(x ?? last) },
      {
        label: 'Reach', width: 2, stroke: colour('--accent'), fill: colour('--wash'),
        value: (plot, y) => people(y ?? plot.data[1][last]),
      },
    ],
  };
}
