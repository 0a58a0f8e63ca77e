// The pointer and the keyboard.

const canToggle = (row) => row?.folds && !row.isLocked;

function wirePointer(gantt) {
  const { schedulePane, loadPane, card } = gantt;
  const { element } = schedulePane;
  const point = (event) => {
    if (!gantt.chart) return;
    const [{ row, x }, frame] = [schedulePane.locate(event), schedulePane.frame()];
    const item = row && !element.classList.contains("dragged") && itemAt(frame, row, x);
    gantt.hovered = item ? { row, item } : null;
    element.classList.toggle("folding", Boolean(item && canToggle(row) && x < frame.left));
    if (item) card.show(taskDetails(gantt.chart, item[0]), event.clientX, event.clientY);
    else card.hide();
    schedulePane.redraw();
  };
  const leave = () => {
    gantt.hovered = null;
    card.hide();
    schedulePane.redraw();
  };
  element.addEventListener("pointermove", point);
  element.addEventListener("pointerleave", leave);
  element.addEventListener("blur", leave);
  element.addEventListener("wheel", leave, { passive: true });
  element.addEventListener("click", (event) => {
    if (schedulePane.wasDragged) return;
    point(event);
    gantt.picked = gantt.hovered;
    if (element.classList.contains("folding")) gantt.toggle(gantt.picked.row);
  });
  let top = 0;
  element.addEventListener("scroll", () => {
    const isPickedInView = schedulePane.rowsInView().includes(gantt.picked?.row);
    if (element.scrollTop !== top && !element.classList.contains("dragged") && !isPickedInView) gantt.followRows();
    top = element.scrollTop;
  });
  for (const type of ["pointermove", "click"]) loadPane.element.addEventListener(type, (it) => pointAtLoad(gantt, it));
  loadPane.element.addEventListener("pointerleave", () => card.hide());
}

function pointAtLoad({ chart, loadPane, card }, event) {
  if (!chart) return;
  const { row, x } = loadPane.locate(event);
  const frame = loadPane.frame();
  const time = frame.time(x);
  if (!row || x < frame.left || time < 0 || time >= chart.span) return card.hide();
  card.show(loadDetails(row.load, time), event.clientX, event.clientY);
}

/** Chooses an item, brings it into view and describes it. */
function pick(gantt, row, item) {
  const { chart, schedulePane, timeline, card } = gantt;
  const [task, start, end] = item;
  Object.assign(gantt, { picked: { row, item }, hovered: null });
  schedulePane.reveal(row);
  const { from, to } = schedulePane.frame();
  if (start !== null && (start < from || start > to)) timeline.show(start, 0.3);
  const frame = schedulePane.frame();
  const rowTop = () => schedulePane.element.getBoundingClientRect().top + frame.y(row);
  scrollBy(0, rowTop() - clamp(rowTop(), 0, innerHeight - row.height));
  const x = schedulePane.element.getBoundingClientRect().left + Math.min(frame.x(end ?? from), frame.width);
  card.show(taskDetails(chart, task), x, rowTop() + row.height / 2);
  card.announce(taskDetails(chart, task));
  schedulePane.redraw();
}

function stepRows(gantt, count) {
  const { schedulePane, picked } = gantt;
  const { rows } = schedulePane;
  if (!rows.length) return;
  const isFresh = !picked && Number.isFinite(count);
  const position = isFresh ? rows.indexOf(schedulePane.rowsInView()[0]) : rows.indexOf(picked?.row) + count;
  const row = rows[clamp(position, 0, rows.length - 1)];
  const time = picked?.item[1] ?? schedulePane.frame().from;
  pick(gantt, row, row.items.find(([, , end]) => end > time) ?? row.items.at(-1));
}

/** In a resource's lane, goes to the next task; elsewhere, pans. */
function stepSideways(gantt, direction) {
  if (!gantt.isByResource || !gantt.picked) return gantt.timeline.panBy(direction * 80);
  const { row, item } = gantt.picked;
  pick(gantt, row, row.items[row.items.indexOf(item) + direction] ?? item);
}

function onKeys({ signal }, target, actions) {
  const act = (event) => {
    const isTyping = event.target !== target && event.target.matches?.("input:not([type=checkbox]), select, textarea");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  };
  target.addEventListener("keydown", act, { signal });
}

function wireKeyboard(gantt) {
  const { schedulePane } = gantt;
  const page = () => Math.max(1, schedulePane.rowsInView().length - 1);
  const toggle = () => canToggle(gantt.picked?.row) && gantt.toggle(gantt.picked.row);
  onKeys(gantt, schedulePane.element, {
    ArrowDown: () => stepRows(gantt, 1),
    ArrowUp: () => stepRows(gantt, -1),
    PageDown: () => stepRows(gantt, page()),
    PageUp: () => stepRows(gantt, -page()),
    Home: () => stepRows(gantt, -Infinity),
    End: () => stepRows(gantt, Infinity),
    ArrowLeft: () => stepSideways(gantt, -1),
    ArrowRight: () => stepSideways(gantt, 1),
    Enter: toggle,
  });
  onKeys(gantt, gantt.part("search"), {
    Enter: () => {
      const row = schedulePane.rows.find((it) => !it.folds);
      schedulePane.element.focus();
      if (row) pick(gantt, row, row.items[0]);
    },
  });
}

/** The keys that work anywhere within `target`, which on a page of one chart is the document. */
function wireShortcuts(gantt, target) {
  const { timeline } = gantt;
  onKeys(gantt, target, {
    "/": () => gantt.part("search").focus(),
    "+": () => timeline.zoomBy(1.5),
    "=": () => timeline.zoomBy(1.5),
    "-": () => timeline.zoomBy(1 / 1.5),
    0: () => timeline.move(1, 0),
    Escape: () => {
      gantt.picked = gantt.hovered = null;
      gantt.card.hide();
      gantt.schedulePane.redraw();
    },
  });
}
