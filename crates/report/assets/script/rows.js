// Which rows each view has. A row's `items` are `[task, start, end]`, in order of start.

const ROW_HEIGHT = clamp(12 + 13 * chart.levels, 28, 64);
const LOAD_HEIGHT = 60;

/** Search ignores letter case and accents. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const searchTexts = chart.tasks.map((task) => folded(task.name));
for (const group of chart.groups.filter((it) => it.isResource)) {
  const name = `\n${folded(group.name)}`;
  for (const lane of group.lanes) for (const [task] of lane) searchTexts[task] += name;
}

/** Whether a task's name and resources hold every word of `query`. */
function taskFilter(query, onlyCritical) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  return (task) =>
    (!onlyCritical || chart.tasks[task].critical) && words.every((word) => searchTexts[task].includes(word));
}

function stacked(rows, height) {
  rows.forEach((row, position) => Object.assign(row, { top: position * height, height }));
  return rows;
}

function taskRows(isShown, isByStart) {
  const order = isByStart ? chart.byStart : [...chart.tasks.keys()];
  const rows = order.filter(isShown).map((task) => {
    const { start, end } = chart.tasks[task];
    return { task, items: [[task, start, end]] };
  });
  return stacked(rows, ROW_HEIGHT);
}

function resourceRows(isShown) {
  const groups = chart.groups
    .map((group) => {
      const lanes = group.lanes.map((lane) => lane.filter(([task]) => isShown(task)));
      return { group, lanes: lanes.filter((lane) => lane.length) };
    })
    .filter(({ lanes }) => lanes.length);
  const rows = groups.flatMap(({ group, lanes }, position) =>
    lanes.map((items, lane) => ({ group, items, isFirst: lane === 0, isBanded: position % 2 === 1 })),
  );
  return stacked(rows, ROW_HEIGHT);
}

const loadRows = stacked(
  chart.loads.map((load) => ({ load })),
  LOAD_HEIGHT,
);

/** The widths of the labels. Only the longest texts are measured. */
const [NAME_WIDTH, WHEN_WIDTH, LOAD_WIDTH] = [
  chart.tasks.map((task) => task.name),
  chart.tasks.map((task) => task.when),
  chart.loads.flatMap((load) => [load.name, load.summary]),
].map((texts) => {
  const longest = texts.sort((a, b) => b.length - a.length).slice(0, 50);
  return Math.ceil(Math.max(0, ...longest.map((text) => textWidth(text, 600))));
});

/** How a chart of this width shares out its left side. A narrow one leaves the times to the details. */
function labelColumns(width) {
  const most = Math.max(110, Math.round(width * 0.24));
  const when = Math.min(NAME_WIDTH, most) + WHEN_WIDTH < width * 0.38 ? WHEN_WIDTH + 8 : 0;
  const name = Math.min(most, Math.max(NAME_WIDTH, LOAD_WIDTH - when, 60));
  return { name, when, left: 16 + name + when + 12 };
}
