// The rows of the Gantt chart. src/svg/shapes.rs draws the same shapes for the SVG file.

/** Between a bar and the names beside it, which leaves room for an arrow. */
const BESIDE = 12;

/** The top and bottom of a mark. Criticality levels share the bar's height, the lowest at the bottom. */
function markBand(chart, y, level) {
  const [top, bottom] = [y + 6, y + chart.rowHeight - 6];
  if (!level) return [top, bottom];
  const height = (bottom - top) / chart.levels;
  return [bottom - level * height, bottom - (level - 1) * height];
}

function drawShape({ marks: pen, chart }, shape, style, [left, right], [top, bottom]) {
  const middle = (top + bottom) / 2;
  if (shape === "bar") {
    // A pixel is left free between neighbours.
    pen.box(style, left, top, Math.max(left + 1, right - 1), bottom, chart.levels > 1 ? 0 : 3);
  } else if (shape === "diamond") {
    pen.path(style, `M${left} ${middle - 7}l7 7l-7 7l-7 -7z`);
  } else if (shape === "bracket") {
    const end = Math.max(left + 1, right - 1);
    const [foot, under] = [Math.min(5, (end - left) / 2), top + (bottom - top) / 4];
    pen.path(style, `M${left} ${top}H${end}V${bottom}L${end - foot} ${under}H${left + foot}L${left} ${bottom}z`);
  } else if (shape === "ghost" && left === right) {
    pen.path(style, `M${left} ${bottom}l4 3l-4 3l-4 -3z`);
  } else if (shape === "ghost" || shape === "overrun") {
    const y = shape === "ghost" ? bottom + 1 : top - 4;
    pen.box(style, left, y, Math.max(left + 2, right - 1), y + 3);
  } else if (shape === "line") {
    pen.path(style, `M${left} ${middle}H${right}`);
  } else if (shape === "whisker") {
    pen.path(style, `M${left} ${bottom - 1}H${right - 1}v-6`);
  } else {
    const side = shape === "opening" ? 1 : -1;
    pen.path(style, `M${left} ${top - 4}h${7 * side}l${-5 * side} 5V${bottom + 3}H${left}z`);
  }
}

function drawMark(frame, [kind, start, end, level], y, isCritical) {
  if (end < frame.from - 8 / frame.scale || start > frame.to + 8 / frame.scale) return;
  const { name, shape } = frame.chart.kinds[kind];
  const style = isCritical ? `${name} critical` : name;
  drawShape(frame, shape, style, [frame.x(start), frame.x(end)], markBand(frame.chart, y, level));
}

function drawOutline(frame, [, start, end], y) {
  const reach = start === end ? 9 : 2;
  const bottom = y + frame.chart.rowHeight - 3.5;
  frame.marks.box("chosen", frame.x(start) - reach, y + 3.5, frame.x(end) + reach - 1, bottom, 4);
}

/** A text in the part of a stretch that is in view, if there is room. */
function drawLabel(frame, style, [start, end, text], middle, inset) {
  const left = Math.max(frame.left, frame.x(start)) + inset;
  const room = Math.min(frame.width, frame.x(end)) - inset - left;
  if (room >= 12) frame.marks.text(style, left, middle, fitted(text, room));
}

/** On the bar if the names fit there, and otherwise after it or before it. */
function drawTeam(frame, { team: [from, to, names], start, end }, middle) {
  if (end < frame.from || start > frame.to) return;
  const [left, width] = [Math.max(frame.left, frame.x(from)), textWidth(names)];
  const [after, before] = [frame.x(end) + BESIDE, frame.x(start) - BESIDE];
  if (width <= Math.min(frame.width, frame.x(to)) - left - 10) frame.marks.text("on-bar", left + 5, middle, names);
  else if (after + width <= frame.width) frame.marks.text("quiet beside", after, middle, names);
  else frame.marks.text("quiet beside flush-right", before, middle, fitted(names, before - frame.left));
}

function drawName(frame, row, task, middle) {
  const { labels, columns } = frame;
  const [style, x] = [task.start === null ? "quiet" : row.folds ? "strong" : "", 16 + row.indent];
  labels.text(style, x, middle, fitted(task.name, columns.name - row.indent, row.folds ? 600 : 400));
  const triangle = row.isFolded ? `M${x - 11} ${middle - 4}l6 4l-6 4z` : `M${x - 12} ${middle - 3}l4 6l4 -6z`;
  if (row.folds) labels.path("quiet", triangle);
  if (columns.when) labels.text("quiet flush-right", frame.left - 12, middle, task.when);
}

/** Of the kinds of ghost, only that which is named `ghost` is drawn. */
function drawTaskRow(frame, row, chosen, ghost) {
  const { chart } = frame;
  const [task, y] = [chart.tasks[row.task], frame.y(row)];
  const middle = y + row.height / 2;
  if (row.task === chosen) {
    frame.ground.box("chosen-row", frame.left, y, frame.width, y + row.height);
    frame.labels.box("chosen-row", 0, y, frame.left, y + row.height);
  }
  frame.ground.path("grid", `M0 ${y + row.height - 0.5}H${frame.width}`);
  drawName(frame, row, task, middle);
  if (task.start === null) return;
  drawBreaks(frame, task.calendars, y, y + row.height);
  for (const mark of task.marks) {
    const { name, shape } = chart.kinds[mark[0]];
    if (shape !== "ghost" || name === ghost) drawMark(frame, mark, y, task.critical);
  }
  if (task.team) drawTeam(frame, task, middle);
  if (row.task === chosen) drawOutline(frame, row.items[0], y);
  if (task.end < frame.from) frame.marks.path("quiet", `M${frame.left + 6} ${middle}l6 -4v8z`);
  if (task.start > frame.to) frame.marks.path("quiet", `M${frame.width - 6} ${middle}l-6 -4v8z`);
}

function drawBand(frame, row) {
  const y = frame.y(row);
  frame.ground.box("band", frame.left, y, frame.width, y + row.height);
  frame.labels.box("band", 0, y, frame.left, y + row.height);
}

function drawLane(frame, row, chosen) {
  const [y, { group }, { chart }] = [frame.y(row), row, frame];
  if (row.isFirst) frame.labels.path("rule", `M0 ${y - 0.5}H${frame.width}`);
  // A resource's name stays in sight while any of its lanes is.
  if (row.isFirst || (y >= chart.axisHeight - 8 && y < chart.axisHeight - 8 + row.height)) {
    const name = fitted(group.name, frame.left - 28, 600);
    frame.labels.text(group.isResource ? "strong" : "quiet", 16, y + row.height / 2, name);
  }
  drawBreaks(frame, group.calendars, y, y + row.height);
  for (const mark of row.isFirst ? group.setups : []) drawMark(frame, mark, y, false);
  let lastColumn = null;
  for (const item of row.items) {
    const [task, start, end] = item;
    if (start > frame.to) break;
    if (end < frame.from) continue;
    if (task === chosen) drawOutline(frame, item, y);
    // Of many tasks on one pixel, one is enough.
    const column = frame.x(start);
    if (column === lastColumn && frame.x(end) <= column + 1 && !chart.tasks[task].critical) continue;
    lastColumn = column;
    // The tasks of a batch lie in neighbouring lanes, so their grounds join.
    const right = Math.max(column + 1, frame.x(end) - 1);
    if (group.hasBatches) frame.ground.box("together", column, y, right, y + row.height);
    drawLaneItem(frame, item, y);
  }
}

/** The marks of a task that lie in one stretch in which it holds the resource, and its name. */
function drawLaneItem(frame, [index, start, end], y) {
  const { chart } = frame;
  const [task, middle] = [chart.tasks[index], y + chart.rowHeight / 2];
  let widest = { room: 0 };
  for (const mark of task.marks) {
    const [kind, from, to, level] = mark;
    if (!chart.kinds[kind].isBody || from < start || to > end) continue;
    drawMark(frame, mark, y, task.critical);
    const { name } = chart.kinds[kind];
    if (name === "span" || name === "summary") drawLabel(frame, "", [from, to, task.name], middle + 4, 8);
    if (name === "blocked" && from === start) drawLabel(frame, "", [from, to, task.name], middle, 5);
    if (name !== "work" && name !== "done") continue;
    const left = Math.max(frame.left, frame.x(from)) + 5;
    const room = Math.min(frame.width, frame.x(to)) - 5 - left;
    if (room > widest.room) widest = { left, room, band: markBand(chart, y, level) };
  }
  const { left, room, band } = widest;
  if (room >= 12 && band[1] - band[0] >= 12) {
    frame.marks.text("on-bar", left, (band[0] + band[1]) / 2, fitted(task.name, room));
  }
}

/** The item under the pointer. Of nested ones, the innermost starts last. */
function itemAt(frame, row, x) {
  if (x < frame.left) return row.group ? undefined : row.items[0];
  const within = (reach) =>
    row.items.findLast(([, start, end]) => start !== null && frame.x(start) - reach <= x && x < frame.x(end) + reach);
  return within(0) ?? within(10);
}
