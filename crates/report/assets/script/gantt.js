// The component: a toolbar, the schedule and the loads, in a container of the caller's.
//
//     const gantt = new Gantt(container);
//     gantt.show(data);   // and again whenever there is a new schedule
//     gantt.remove();

class Gantt {
  /** Nothing until data is shown. */
  chart = null;
  isByResource = false;
  /** The `{row, item}` that a click or the keys chose, and the one under the pointer. */
  picked = null;
  hovered = null;
  rowOfTask = new Map();
  /** The summaries that are closed. */
  #folded = new Set();
  #removal = new AbortController();

  constructor(container) {
    this.container = container;
    container.innerHTML = MARKUP;
    this.signal = this.#removal.signal;
    this.card = new Card(this.part("details"), this.part("spoken"));
    this.timeline = new Timeline();
    this.schedulePane = new Pane(this.part("schedule"), this.timeline, (frame, rows) =>
      this.drawSchedule(frame, rows, (this.hovered ?? this.picked)?.item[0]),
    );
    this.loadPane = new Pane(this.part("load"), this.timeline, drawLoads);
    this.#wireToolbar();
    wirePointer(this);
    wireKeyboard(this);
    wirePrinting(this);
  }

  part(id) {
    return this.container.querySelector(`#${id}`);
  }

  /** Draws this data. After earlier data, the view, the folds and the chosen task stay as they were. */
  show(data) {
    const [before, chart] = [this.chart, new Chart(data)];
    if (before) {
      const keys = new Set([...this.#folded].map((task) => before.keyOf(task)));
      const summaries = chart.outline.filter((task) => chart.tasks[task].isSummary);
      this.#folded = new Set(summaries.filter((task) => keys.has(chart.keyOf(task))));
    }
    const chosen = this.picked && before.tasks[this.picked.item[0]].name;
    this.chart = this.timeline.chart = chart;
    this.#fitControls(!before);
    this.loadPane.show(loadRows(chart));
    this.#showRows();
    const row = this.rowOfTask.get(chart.tasks.findIndex((task) => task.name === chosen));
    if (row) this.picked = { row, item: row.items[0] };
    if (before) this.timeline.zoomBy(1, 0);
    else this.#zoomToRead();
    for (const pane of this.timeline.panes) pane.draw();
  }

  /** Empties the container, and lets go of the window. */
  remove() {
    this.#removal.abort();
    for (const pane of this.timeline.panes) pane.release();
    this.container.replaceChildren();
  }

  /** Chooses a task, whatever hides it now. */
  goTo(task) {
    if (!this.rowOfTask.has(task)) {
      this.isByResource = this.part("critical").checked = false;
      this.part("search").value = "";
      for (const summary of this.chart.above(task)) this.#folded.delete(summary);
      this.#showRows();
    }
    const row = this.rowOfTask.get(task);
    this.schedulePane.element.focus();
    pick(this, row, row.items[0]);
  }

  /** Opens or closes the summary of a row, which stays chosen. */
  toggle({ task }) {
    if (!this.#folded.delete(task)) this.#folded.add(task);
    this.#showRows();
    const row = this.rowOfTask.get(task);
    this.picked = { row, item: row.items[0] };
    const title = `${this.chart.tasks[task].name} is ${row.isFolded ? "folded" : "unfolded"}`;
    this.card.announce({ title, facts: [] });
  }

  /** Pans to the bars of the rows in view, once most of them lie outside it. */
  followRows() {
    const { from, to } = this.schedulePane.frame();
    const present = this.schedulePane.rowsInView().filter((row) => row.items[0][1] !== null);
    const rows = present.filter((row) => !row.folds || row.isFolded);
    const seen = rows.filter((row) => row.items.some(([, start, end]) => end >= from && start <= to));
    if (seen.length >= (this.isByResource ? Math.min(1, rows.length) : rows.length / 2)) return;
    // In an outline the rows are not in order of time, and the earliest may be far from the rest.
    const starts = rows.map((row) => row.items[0][1]).sort((a, b) => a - b);
    if (this.#isOutline()) this.timeline.show(starts[starts.length >> 1], 0.4);
    else this.timeline.show(starts[0], 0.05);
  }

  drawSchedule(frame, rows, chosen) {
    // Bands come first, or they would cover breaks and batches.
    for (const row of rows) if (row.isBanded || row.folds) drawBand(frame, row);
    const ghost = this.part("ghosts").value;
    for (const row of rows) (row.group ? drawLane : drawTaskRow)(frame, row, chosen, ghost);
    if (!this.isByResource) drawLinks(frame, rows, this.rowOfTask, this.part("links").checked, chosen);
    if (!rows.length) frame.marks.text("quiet", frame.left + MARGIN, this.chart.axisHeight + 28, "No task matches.");
  }

  #isOutline() {
    return !this.isByResource && this.part("order").value === "outline";
  }

  /** Offers what the data has, and keeps each choice that is still on offer. */
  #fitControls(isFirst) {
    const { chart } = this;
    const [order, ghosts, hasOutline] = [this.part("order"), this.part("ghosts"), chart.outline.length > 0];
    order.options[0].hidden = order.options[0].disabled = !hasOutline;
    if (!hasOutline && order.value === "outline") order.value = "start";
    const ghost = ghosts.options.length > 1 ? ghosts.value : null;
    const option = ({ kind, name }) => new Option(name.replace("the", "vs"), kind, false, kind === ghost);
    const options = chart.ghosts.map(option);
    ghosts.replaceChildren(...options, new Option("No comparison", "", false, ghost === ""));
    ghosts.hidden = !options.length;
    if (isFirst) this.part("links").checked = chart.showsLinks;
    this.part("links").parentElement.hidden = chart.links.every(isInChain);
    this.part("critical").parentElement.hidden = !chart.tasks.some((task) => task.critical);
    this.part("critical").checked &&= !this.part("critical").parentElement.hidden;
    this.part("by-resource").parentElement.hidden = !chart.groups.some((group) => group.isResource);
    this.isByResource &&= !this.part("by-resource").parentElement.hidden;
    this.part("loads").hidden = !chart.loads.length;
    const summaries = chart.loads.map((load) => htmlElement("li", `${load.name}: ${load.summary}`));
    this.part("load-summaries").replaceChildren(...summaries);
    // The legends are Gantline's own markup, and hold no text of a model.
    this.part("schedule-legend").innerHTML = chart.legends.schedule;
    this.part("load-legend").innerHTML = chart.legends.load;
  }

  #rows(isShown, isFiltered) {
    if (this.isByResource) return resourceRows(this.chart, isShown);
    if (!this.#isOutline()) return flatRows(this.chart, isShown, this.part("order").value === "start");
    // A fold would hide what was searched for.
    const rows = outlineRows(this.chart, isShown, isFiltered ? new Set() : this.#folded);
    if (isFiltered) for (const row of rows) row.isLocked = true;
    return rows;
  }

  #showRows() {
    const { chart, isByResource } = this;
    const isShown = chart.filter(this.part("search").value, this.part("critical").checked);
    const [shown, all] = [chart.byStart.filter(isShown).length, chart.byStart.length];
    const rows = this.#rows(isShown, shown < all);
    Object.assign(this, { picked: null, hovered: null, rowOfTask: new Map(rows.map((row) => [row.task, row])) });
    const count = (shown < all ? [shown, all] : [all]).map((number) => number.toLocaleString("en")).join(" of ");
    this.part("count").textContent = `${count} ${all === 1 ? "task" : "tasks"}`;
    this.part("by-task").setAttribute("aria-pressed", !isByResource);
    this.part("by-resource").setAttribute("aria-pressed", isByResource);
    for (const id of ["order", "links", "ghosts"]) this.part(id).disabled = isByResource;
    this.part("folding").hidden = !chart.outline.length;
    this.part("fold").disabled = !rows.some((row) => row.folds && !row.isLocked && !row.isFolded);
    this.part("unfold").disabled = !rows.some((row) => row.isFolded);
    this.#showLegend();
    this.card.hide();
    this.schedulePane.show(rows);
  }

  /** After a change of which rows there are, or of their order. */
  #showFromTop() {
    this.#showRows();
    this.schedulePane.element.scrollTop = 0;
    this.followRows();
  }

  #showLegend() {
    for (const entry of this.part("schedule-legend").children) {
      const isOtherGhost = "ghost" in entry.dataset && entry.dataset.ghost !== this.part("ghosts").value;
      entry.hidden = isOtherGhost || entry.classList.contains(this.isByResource ? "by-task" : "by-resource");
    }
  }

  /** Folds the deepest summaries in view that are open, or unfolds the highest that are closed. */
  #foldLevel(isFolding) {
    const rows = this.schedulePane.rows.filter((row) => row.folds && row.isFolded !== isFolding);
    const depth = (row) => this.chart.tasks[row.task].depth;
    const level = rows.map(depth).reduce((a, b) => (isFolding ? Math.max(a, b) : Math.min(a, b)));
    for (const { task } of rows.filter((row) => depth(row) === level)) this.#folded[isFolding ? "add" : "delete"](task);
    this.#showFromTop();
  }

  /** Starts close enough that a typical bar can be seen. An outline is for the whole picture, so it starts fitted. */
  #zoomToRead() {
    const { chart, timeline } = this;
    const lengths = chart.tasks.map((task) => task.end - task.start).filter((length) => length > 0);
    const typical = lengths.sort((a, b) => a - b)[lengths.length >> 1];
    const pixels = (typical / chart.span) * timeline.fittedWidth();
    if (chart.tasks.length > 100 && pixels < 6 && !chart.outline.length) timeline.zoomBy(40 / pixels, 0);
  }

  #wireToolbar() {
    const switchView = (isByResource) => {
      this.isByResource = isByResource;
      this.#showFromTop();
    };
    const actions = {
      "by-task": () => switchView(false),
      "by-resource": () => switchView(true),
      fold: () => this.#foldLevel(true),
      unfold: () => this.#foldLevel(false),
      "zoom-in": () => this.timeline.zoomBy(1.5),
      "zoom-out": () => this.timeline.zoomBy(1 / 1.5),
      "zoom-fit": () => this.timeline.move(1, 0),
    };
    for (const [id, action] of Object.entries(actions)) this.part(id).addEventListener("click", action);
    for (const id of ["search", "order", "critical"]) {
      this.part(id).addEventListener("input", () => this.#showFromTop());
    }
    for (const id of ["links", "ghosts"]) this.part(id).addEventListener("input", () => this.schedulePane.redraw());
    this.part("ghosts").addEventListener("input", () => this.#showLegend());
  }
}
