// The two panes, and what the toolbar makes of them.

const byId = (id) => document.getElementById(id);

const view = {
  isByResource: false,
  rowOfTask: new Map(),
  /** The `{row, item}` that a click or the keys chose, and the one under the pointer. */
  picked: null,
  hovered: null,
};

function drawSchedule(frame, rows, chosen) {
  // Bands come first, or they would cover breaks and batches.
  for (const row of rows) if (row.isBanded) drawBand(frame, row);
  for (const row of rows) (row.group ? drawLane : drawTaskRow)(frame, row, chosen);
  if (!view.isByResource) drawLinks(frame, rows, view.rowOfTask, byId("links").checked, chosen);
  if (!rows.length) frame.marks.text("quiet", frame.left + MARGIN, AXIS_HEIGHT + 28, "No task matches.");
}

function drawLoads(frame, rows) {
  for (const row of rows) drawLoadRow(frame, row);
}

const schedulePane = new Pane(byId("schedule"), (frame, rows) =>
  drawSchedule(frame, rows, (view.hovered ?? view.picked)?.item[0]),
);
const loadPane = byId("load") && new Pane(byId("load"), drawLoads);

function showRows() {
  const isShown = taskFilter(byId("search").value, byId("critical").checked);
  const rows = view.isByResource ? resourceRows(isShown) : taskRows(isShown, byId("order").value === "start");
  Object.assign(view, { picked: null, hovered: null, rowOfTask: new Map(rows.map((row) => [row.task, row])) });
  const [shown, all] = [chart.byStart.filter(isShown).length, chart.tasks.length];
  const count = (shown < all ? [shown, all] : [all]).map((number) => number.toLocaleString("en")).join(" of ");
  byId("count").textContent = `${count} ${all === 1 ? "task" : "tasks"}`;
  byId("by-task").setAttribute("aria-pressed", !view.isByResource);
  byId("by-resource").setAttribute("aria-pressed", view.isByResource);
  byId("order").disabled = byId("links").disabled = view.isByResource;
  for (const entry of document.querySelectorAll(".legend .by-task")) entry.hidden = view.isByResource;
  for (const entry of document.querySelectorAll(".legend .by-resource")) entry.hidden = !view.isByResource;
  hideDetails();
  schedulePane.show(rows);
  followRows();
}

/** Pans to the bars of the rows in view, once most of them lie outside it. */
function followRows() {
  const { from, to } = schedulePane.frame();
  const rows = schedulePane.rowsInView().filter((row) => row.items[0][1] !== null);
  const seen = rows.filter((row) => row.items.some(([, start, end]) => end >= from && start <= to));
  if (seen.length >= (view.isByResource ? Math.min(1, rows.length) : rows.length / 2)) return;
  timeline.show(Math.min(...rows.map((row) => row.items[0][1])), 0.05);
}

/** Starts close enough that a typical bar can be seen. */
function zoomToRead() {
  const lengths = chart.tasks.map((task) => task.end - task.start).filter((length) => length > 0);
  const typical = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  const pixels = (typical / chart.span) * timeline.fittedWidth();
  if (chart.tasks.length > 100 && pixels < 6) timeline.zoomBy(40 / pixels, 0);
}

function switchView(isByResource) {
  view.isByResource = isByResource;
  showRows();
}

function wireToolbar() {
  const actions = {
    "by-task": () => switchView(false),
    "by-resource": () => switchView(true),
    "zoom-in": () => timeline.zoomBy(1.5),
    "zoom-out": () => timeline.zoomBy(1 / 1.5),
    "zoom-fit": () => timeline.move(1, 0),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  for (const id of ["search", "order", "critical"]) byId(id).addEventListener("input", showRows);
  byId("links").addEventListener("input", () => schedulePane.redraw());
  byId("links").checked = chart.showsLinks;
  byId("links").parentElement.hidden = chart.links.every(isInChain);
  byId("critical").parentElement.hidden = !chart.tasks.some((task) => task.critical);
  byId("by-resource").parentElement.hidden = !chart.groups.some((group) => group.isResource);
}
