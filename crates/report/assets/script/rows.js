// Which rows each view has. A row's `items` are `[task, start, end]`, in order of start.

const LOAD_HEIGHT = 60;

function stacked(rows, height) {
  rows.forEach((row, position) => Object.assign(row, { top: position * height, height }));
  return rows;
}

function taskRow(chart, task) {
  const { start, end } = chart.tasks[task];
  return { task, items: [[task, start, end]], indent: 0 };
}

function flatRows(chart, isShown, isByStart) {
  const order = isByStart ? chart.byStart : [...chart.byStart.keys()];
  return stacked(
    order.filter(isShown).map((task) => taskRow(chart, task)),
    chart.rowHeight,
  );
}

/** The tasks that are shown under their summaries, but for those under one of the `folded`. */
function outlineRows(chart, isShown, folded) {
  const isKept = chart.tasks.map(() => false);
  for (const task of chart.byStart.filter(isShown)) for (const it of [task, ...chart.above(task)]) isKept[it] = true;
  const rows = [];
  let deepest = Infinity;
  for (const task of chart.outline) {
    const entry = chart.tasks[task];
    if (!isKept[task] || entry.depth > deepest) continue;
    const isFolded = folded.has(task);
    deepest = isFolded ? entry.depth : Infinity;
    rows.push({ ...taskRow(chart, task), indent: chart.indent(entry), folds: entry.isSummary, isFolded });
  }
  return stacked(rows, chart.rowHeight);
}

function resourceRows(chart, isShown) {
  const groups = chart.groups
    .map((group) => {
      const lanes = group.lanes.map((lane) => lane.filter(([task]) => isShown(task)));
      return { group, lanes: lanes.filter((lane) => lane.length) };
    })
    .filter(({ lanes }) => lanes.length);
  const rows = groups.flatMap(({ group, lanes }, position) =>
    lanes.map((items, lane) => ({ group, items, isFirst: lane === 0, isBanded: position % 2 === 1 })),
  );
  return stacked(rows, chart.rowHeight);
}

function loadRows(chart) {
  return stacked(
    chart.loads.map((load) => ({ load })),
    LOAD_HEIGHT,
  );
}
