// A resource's load against its capacity.

function drawLoads(frame, rows) {
  for (const row of rows) drawLoadRow(frame, row);
}

function drawLoadRow(frame, row) {
  const [{ load }, y] = [row, frame.y(row)];
  const floor = y + LOAD_HEIGHT - 6;
  const height = (value) => Math.round(floor - (value / load.top) * (LOAD_HEIGHT - 16));
  frame.labels.path("grid", `M0 ${y + LOAD_HEIGHT - 0.5}H${frame.width}`);
  frame.labels.text("strong", 16, y + 21, fitted(load.name, frame.left - 28, 600));
  frame.labels.text("quiet", 16, y + 39, fitted(load.summary, frame.left - 28));
  drawBreaks(frame, load.calendars, y, y + LOAD_HEIGHT);
  const [used, capacity] = [load.used, load.capacity].map((steps) => staircase(frame, steps, height));
  if (used) frame.marks.path("load", `${used}V${floor}H${frame.x(0)}z`);
  if (capacity) frame.marks.path("capacity", capacity);
  if (load.peak !== null) frame.marks.path("peak", `M${frame.x(0)} ${height(load.peak)}H${frame.x(frame.chart.span)}`);
  drawRuns(frame, load, y + 10, floor);
  for (const [start, end, states] of frame.within(load.states)) {
    const [left, right] = [Math.max(frame.left, frame.x(start)), frame.x(end)];
    frame.marks.box("state", left, y + 16, Math.max(left + 1, right - 1), y + LOAD_HEIGHT - 16, 3);
    if (right - left > 24) frame.marks.text("", left + 6, y + LOAD_HEIGHT / 2, fitted(states, right - left - 12));
  }
}

/** The setups and the batches of a resource, over its load. Those too narrow to see are left out. */
function drawRuns(frame, load, top, floor) {
  const visible = (runs) => frame.within(runs).filter(([start, end]) => (end - start) * frame.scale >= 3);
  for (const [start, end] of visible(load.setups)) {
    frame.marks.box("setup", frame.x(start) + 0.5, floor - 14, frame.x(end) - 0.5, floor);
  }
  for (const [start, end, names] of visible(load.batches)) {
    const [left, right] = [Math.max(frame.left, frame.x(start)), frame.x(end)];
    frame.marks.box("batch", frame.x(start) + 0.5, top, right - 0.5, floor);
    if (right - left > 24) frame.marks.text("", left + 5, floor - 10, fitted(names, right - left - 10));
  }
}

/** A path along `[time, value]` steps. Where several fall on one pixel, the highest shows. */
function staircase(frame, steps, height) {
  let [path, column, peak, last] = ["", null, 0, 0];
  const leave = (x) => {
    path += `${path ? "V" : `M${column} `}${height(peak)}`;
    if (peak !== last && x > column + 1) path += `h1V${height(last)}`;
    path += `H${x}`;
  };
  for (const [time, value] of frame.steps(steps)) {
    const x = frame.x(time);
    if (column !== null && x > column) leave(x);
    peak = x === column ? Math.max(peak, value) : value;
    [column, last] = [x, value];
  }
  if (column !== null) leave(frame.x(frame.chart.span));
  return path;
}

function loadDetails(load, time) {
  const valueOf = (steps) => steps[firstWhere(steps, (step) => step[0] > time) - 1]?.[1];
  const state = load.states.find(([start, end]) => start <= time && time < end);
  const facts = [
    [load.measure, state ? state[2] : valueOf(load.used)],
    ["Batch", load.batches.find(([start, end]) => start <= time && time < end)?.[2]],
    ["Capacity", valueOf(load.capacity)],
    ["Overall", load.summary],
  ];
  return { title: load.name, facts: facts.filter(([, value]) => value !== undefined) };
}
