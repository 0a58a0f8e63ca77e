// The rows of the Gantt chart. src/svg/shapes.rs draws the same shapes for the SVG file.

/** The top and bottom of a mark. Criticality levels share the bar's height, the lowest at the bottom. */
function markBand(y, level) {
  const [top, bottom] = [y + 6, y + ROW_HEIGHT - 6];
  if (!level) return [top, bottom];
  const height = (bottom - top) / chart.levels;
  return [bottom - level * height, bottom - (level - 1) * height];
}

function drawShape(pen, shape, style, [left, right], [top, bottom]) {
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
  const { name, shape } = chart.kinds[kind];
  const style = isCritical ? `${name} critical` : name;
  drawShape(frame.marks, shape, style, [frame.x(start), frame.x(end)], markBand(y, level));
}

function drawOutline(frame, [, start, end], y) {
  const reach = start === end ? 9 : 2;
  frame.marks.box("chosen", frame.x(start) - reach, y + 3.5, frame.x(end) + reach - 1, y + ROW_HEIGHT - 3.5, 4);
}

/** A text in the part of a stretch that is in view, if there is room. */
function drawLabel(frame, style, [start, end, text], middle, inset) {
  const left = Math.max(frame.left, frame.x(start)) + inset;
  const room = Math.min(frame.width, frame.x(end)) - inset - left;
  if (room >= 12) frame.marks.text(style, left, middle, fitted(text, room));
}

function drawTaskRow(frame, row, chosen) {
  const [task, y, columns] = [chart.tasks[row.task], frame.y(row), labelColumns(frame.width)];
  const middle = y + ROW_HEIGHT / 2;
  if (row.task === chosen) {
    frame.ground.box("chosen-row", frame.left, y, frame.width, y + ROW_HEIGHT);
    frame.labels.box("chosen-row", 0, y, frame.left, y + ROW_HEIGHT);
  }
  frame.ground.path("grid", `M0 ${y + ROW_HEIGHT - 0.5}H${frame.width}`);
  frame.labels.text(task.start === null ? "quiet" : "", 16, middle, fitted(task.name, columns.name));
  if (columns.when) frame.labels.text("quiet flush-right", frame.left - 12, middle, task.when);
  if (task.start === null) return;
  drawBreaks(frame, task.calendars, y, y + ROW_HEIGHT);
  for (const mark of task.marks) drawMark(frame, mark, y, task.critical);
  if (task.team) drawLabel(frame, "on-bar", task.team, middle, 5);
  if (row.task === chosen) drawOutline(frame, row.items[0], y);
  if (task.end < frame.from) frame.marks.path("quiet", `M${frame.left + 6} ${middle}l6 -4v8z`);
  if (task.start > frame.to) frame.marks.path("quiet", `M${frame.width - 6} ${middle}l-6 -4v8z`);
}

function drawBand(frame, row) {
  const y = frame.y(row);
  frame.ground.box("band", frame.left, y, frame.width, y + ROW_HEIGHT);
  frame.labels.box("band", 0, y, frame.left, y + ROW_HEIGHT);
}

function drawLane(frame, row, chosen) {
  const [y, { group }] = [frame.y(row), row];
  if (row.isFirst) frame.labels.path("rule", `M0 ${y - 0.5}H${frame.width}`);
  // A resource's name stays in sight while any of its lanes is.
  if (row.isFirst || (y >= AXIS_HEIGHT - 8 && y < AXIS_HEIGHT - 8 + ROW_HEIGHT)) {
    const name = fitted(group.name, frame.left - 28, 600);
    frame.labels.text(group.isResource ? "strong" : "quiet", 16, y + ROW_HEIGHT / 2, name);
  }
  drawBreaks(frame, group.calendars, y, y + ROW_HEIGHT);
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
    if (group.hasBatches) frame.ground.box("together", column, y, right, y + ROW_HEIGHT);
    drawLaneItem(frame, item, y);
  }
}

/** The marks of a task that lie in one stretch in which it holds the resource, and its name. */
function drawLaneItem(frame, [index, start, end], y) {
  const task = chart.tasks[index];
  let widest = { room: 0 };
  for (const mark of task.marks) {
    const [kind, from, to, level] = mark;
    if (!chart.kinds[kind].isBody || from < start || to > end) continue;
    drawMark(frame, mark, y, task.critical);
    const { name } = chart.kinds[kind];
    if (name === "span") drawLabel(frame, "", [from, to, task.name], y + ROW_HEIGHT / 2 + 4, 8);
    if (name === "blocked" && from === start) drawLabel(frame, "", [from, to, task.name], y + ROW_HEIGHT / 2, 5);
    if (name !== "work") continue;
    const left = Math.max(frame.left, frame.x(from)) + 5;
    const room = Math.min(frame.width, frame.x(to)) - 5 - left;
    if (room > widest.room) widest = { left, room, band: markBand(y, level) };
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
