// The time axis, and the frame in which rows are drawn.

/** Room for a milestone or an arrow at either end of the axis. */
const MARGIN = 18;

/** The part of a chart that is in view: `zoom` times the width that fits, moved by `offset` pixels. */
class Frame {
  #breaks = [];

  constructor(chart, { width, height, zoom, offset, top }) {
    this.columns = chart.labelColumns(width);
    const { left } = this.columns;
    Object.assign(this, { chart, width, height, left, top });
    this.scale = ((width - left - 2 * MARGIN) * zoom) / chart.span;
    this.origin = left + MARGIN - offset;
    this.from = this.time(left);
    this.to = this.time(width);
    for (const layer of ["ground", "links", "marks", "labels", "axis"]) this[layer] = new Pen();
    this.labels.box("paper", 0, 0, left, height);
  }

  /** Far-off times are drawn just out of sight, as browsers are slow and inexact with huge shapes. */
  x(time) {
    return Math.round(clamp(this.origin + time * this.scale, this.left - 40, this.width + 40));
  }

  y(row) {
    return this.chart.axisHeight + row.top - this.top;
  }

  time(x) {
    return (x - this.origin) / this.scale;
  }

  /** Those of some ordered, disjoint `[start, end]` that are in view. */
  within(spans) {
    return spans.slice(
      firstWhere(spans, (span) => span[1] > this.from),
      firstWhere(spans, (span) => span[0] >= this.to),
    );
  }

  /** Those of a calendar's breaks that can be seen. Shorter ones would add up to a smear. */
  breaks(calendar) {
    const isWide = ([start, end]) => (end - start) * this.scale >= 1.5;
    return (this.#breaks[calendar] ??= this.within(this.chart.calendars[calendar]).filter(isWide));
  }

  /** Of some ordered `[time, value]`, the one that holds at the left edge and those that follow in view. */
  steps(steps) {
    const first = Math.max(0, firstWhere(steps, (step) => step[0] > this.from) - 1);
    return steps.slice(
      first,
      firstWhere(steps, (step) => step[0] > this.to),
    );
  }

  elements() {
    return [this.ground, this.links, this.marks, this.labels, this.axis].flatMap((pen) => pen.elements());
  }
}

function drawAxis(frame) {
  const { chart, axis, width, height, left } = frame;
  axis.box("paper", 0, -2, width, chart.axisHeight);
  axis.path("rule", `M0 ${chart.axisHeight - 0.5}H${width}M${left - 0.5} 0V${height}`);
  if (chart.scales.length) drawDates(frame);
  else drawNumbers(frame);
  if (chart.now !== null && frame.x(chart.now) > left) drawStatusLine(frame, frame.x(chart.now));
}

function drawStatusLine(frame, x) {
  const top = frame.chart.axisHeight;
  frame.marks.path("now", `M${x} ${top}V${frame.height}`);
  frame.axis.path("now-head", `M${x} ${top}l-5 -6h10z`);
}

function drawGridLine(frame, x) {
  frame.ground.path("grid", `M${x + 0.5} 0V${frame.height}`);
}

function drawNumbers(frame) {
  const least = Math.max(1, (textWidth(String(frame.chart.span)) + 28) / frame.scale);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  for (let time = Math.max(0, Math.ceil(frame.from / step)) * step; time <= frame.to; time += step) {
    const [x, half] = [frame.x(time), textWidth(String(time)) / 2];
    drawGridLine(frame, x);
    if (x - half > frame.left && x + half < frame.width) frame.axis.text("quiet centred", x, 14, String(time));
  }
}

/** Two lines, such as months over days, in the finest scale that has room. */
function drawDates(frame) {
  const { scales } = frame.chart;
  const scale = scales.find((it) => it.step * frame.scale >= it.room) ?? scales.at(-1);
  let taken = frame.left;
  for (const [time, label] of frame.steps(scale.ticks)) {
    const x = frame.x(time);
    if (x < taken) continue;
    drawGridLine(frame, x);
    taken = x + textWidth(label) + 6;
    if (taken <= frame.width) frame.axis.text("quiet", x + 4, 32, label);
  }
  const headings = frame.steps(scale.headings);
  headings.forEach(([time, label], position) => {
    const x = Math.max(frame.left, frame.x(time));
    const next = headings[position + 1];
    if (x > frame.left) frame.axis.path("rule", `M${x + 0.5} 5V21`);
    if (x + textWidth(label, 600) + 8 <= (next ? frame.x(next[0]) : frame.width)) {
      frame.axis.text("strong", x + 4, 13, label);
    }
  });
}

function drawBreaks(frame, calendars, top, bottom) {
  for (const calendar of calendars) {
    for (const [start, end] of frame.breaks(calendar)) {
      frame.ground.box("break", frame.x(start), top, frame.x(end), bottom);
    }
  }
}
