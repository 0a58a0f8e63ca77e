// The pointer and the keyboard.

function wirePointer() {
  const { element } = schedulePane;
  const point = (event) => {
    const { row, x } = schedulePane.locate(event);
    const item = row && !element.classList.contains("dragged") && itemAt(schedulePane.frame(), row, x);
    view.hovered = item ? { row, item } : null;
    if (item) showDetails(taskDetails(item[0]), event.clientX, event.clientY);
    else hideDetails();
    schedulePane.redraw();
  };
  const leave = () => {
    view.hovered = null;
    hideDetails();
    schedulePane.redraw();
  };
  element.addEventListener("pointermove", point);
  element.addEventListener("pointerleave", leave);
  element.addEventListener("blur", leave);
  element.addEventListener("wheel", leave, { passive: true });
  element.addEventListener("click", (event) => {
    point(event);
    view.picked = view.hovered;
  });
  let top = 0;
  element.addEventListener("scroll", () => {
    if (element.scrollTop !== top && !element.classList.contains("dragged") && !isPickedInView()) followRows();
    top = element.scrollTop;
  });
  for (const type of ["pointermove", "click"]) loadPane?.element.addEventListener(type, pointAtLoad);
  loadPane?.element.addEventListener("pointerleave", hideDetails);
}

function isPickedInView() {
  return schedulePane.rowsInView().includes(view.picked?.row);
}

function pointAtLoad(event) {
  const { row, x } = loadPane.locate(event);
  const frame = loadPane.frame();
  const time = frame.time(x);
  if (!row || x < frame.left || time < 0 || time >= chart.span) return hideDetails();
  showDetails(loadDetails(row.load, time), event.clientX, event.clientY);
}

/** Chooses an item, brings it into view and describes it. */
function pick(row, item) {
  const [task, start, end] = item;
  Object.assign(view, { picked: { row, item }, hovered: null });
  schedulePane.reveal(row);
  const { from, to } = schedulePane.frame();
  if (start !== null && (start < from || start > to)) timeline.show(start, 0.3);
  const frame = schedulePane.frame();
  const rowTop = () => schedulePane.element.getBoundingClientRect().top + frame.y(row);
  scrollBy(0, rowTop() - clamp(rowTop(), 0, innerHeight - row.height));
  const x = schedulePane.element.getBoundingClientRect().left + Math.min(frame.x(end ?? from), frame.width);
  showDetails(taskDetails(task), x, rowTop() + row.height / 2);
  announce(taskDetails(task));
  schedulePane.redraw();
}

function stepRows(count) {
  const { rows } = schedulePane;
  if (!rows.length) return;
  const isFresh = !view.picked && Number.isFinite(count);
  const position = isFresh ? rows.indexOf(schedulePane.rowsInView()[0]) : rows.indexOf(view.picked?.row) + count;
  const row = rows[clamp(position, 0, rows.length - 1)];
  const time = view.picked?.item[1] ?? schedulePane.frame().from;
  pick(row, row.items.find(([, , end]) => end > time) ?? row.items.at(-1));
}

/** In a resource's lane, goes to the next task; elsewhere, pans. */
function stepSideways(direction) {
  if (!view.isByResource || !view.picked) return timeline.panBy(direction * 80);
  const { row, item } = view.picked;
  pick(row, row.items[row.items.indexOf(item) + direction] ?? item);
}

function onKeys(target, actions) {
  target.addEventListener("keydown", (event) => {
    const isTyping = event.target !== target && event.target.matches?.("input[type=search], select");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

function wireKeyboard() {
  const page = () => Math.max(1, schedulePane.rowsInView().length - 1);
  onKeys(schedulePane.element, {
    ArrowDown: () => stepRows(1),
    ArrowUp: () => stepRows(-1),
    PageDown: () => stepRows(page()),
    PageUp: () => stepRows(-page()),
    Home: () => stepRows(-Infinity),
    End: () => stepRows(Infinity),
    ArrowLeft: () => stepSideways(-1),
    ArrowRight: () => stepSideways(1),
  });
  onKeys(byId("search"), {
    Enter: () => {
      schedulePane.element.focus();
      stepRows(-Infinity);
    },
  });
  onKeys(document, {
    "/": () => byId("search").focus(),
    "+": () => timeline.zoomBy(1.5),
    "=": () => timeline.zoomBy(1.5),
    "-": () => timeline.zoomBy(1 / 1.5),
    0: () => timeline.move(1, 0),
    Escape: () => {
      view.picked = view.hovered = null;
      hideDetails();
      schedulePane.redraw();
    },
  });
}
