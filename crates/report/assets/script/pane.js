// A scrolling window on rows. It draws only what is in view, so its cost does not grow with the model.

/** Browsers refuse elements much wider than this. */
const WIDEST = 8e6;
/** A mouse may move so many pixels during a click. */
const STEADY = 3;

/** The stretch of time in view, which all panes share. */
class Timeline {
  chart = null;
  zoom = 1;
  offset = 0;
  panes = [];

  /** The pixels that the whole span takes when it just fits. */
  fittedWidth() {
    const width = this.panes[0].element.clientWidth;
    return Math.max(1, width - this.chart.labelColumns(width).left - 2 * MARGIN);
  }

  move(zoom, offset) {
    if (!this.chart) return;
    this.zoom = zoom;
    this.offset = clamp(offset, 0, this.fittedWidth() * (zoom - 1));
    for (const pane of this.panes) pane.layOut();
  }

  /** Keeps in place the time that lies `anchor` pixels into the view. */
  zoomBy(factor, anchor) {
    if (!this.chart) return;
    anchor ??= this.fittedWidth() / 2;
    const most = Math.max(1, Math.min(WIDEST, this.chart.span * 160) / this.fittedWidth());
    const zoom = clamp(this.zoom * factor, 1, most);
    this.move(zoom, ((this.offset + anchor) * zoom) / this.zoom - anchor);
  }

  panBy(pixels) {
    this.move(this.zoom, this.offset + pixels);
  }

  /** Brings `time` to `share` of the way across the view. */
  show(time, share) {
    this.move(this.zoom, this.fittedWidth() * ((time / this.chart.span) * this.zoom - share));
  }
}

class Pane {
  rows = [];
  /** Whether the last press of the mouse moved the view, and so was no click. */
  wasDragged = false;
  #isDue = false;
  #resizing;

  /** `drawRows(frame, rows)` draws the rows that are in view. */
  constructor(element, timeline, drawRows) {
    Object.assign(this, { element, timeline, drawRows });
    this.picture = svgElement("svg", { class: "chart", "aria-hidden": true });
    this.extent = document.createElement("div");
    this.extent.append(this.picture);
    element.append(this.extent);
    timeline.panes.push(this);
    element.addEventListener("scroll", () => {
      // The browser rounds the position that it is given, which must not come back as a move.
      if (element.scrollLeft !== this.placedAt) timeline.move(timeline.zoom, element.scrollLeft);
      this.redraw();
    });
    element.addEventListener("wheel", (event) => this.#zoomByWheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => this.#drag(event));
    this.#resizing = new ResizeObserver(() => requestAnimationFrame(() => timeline.panBy(0)));
    this.#resizing.observe(element);
  }

  release() {
    this.#resizing.disconnect();
  }

  get #axisHeight() {
    return this.timeline.chart?.axisHeight ?? 0;
  }

  show(rows) {
    this.rows = rows;
    this.layOut();
  }

  layOut() {
    const [last, { timeline }] = [this.rows.at(-1), this];
    this.extent.style.height = `${this.#axisHeight + (last ? last.top + last.height : 56)}px`;
    this.extent.style.width = `calc(100% + ${Math.floor(timeline.fittedWidth() * (timeline.zoom - 1))}px)`;
    this.element.scrollLeft = timeline.offset;
    this.placedAt = this.element.scrollLeft;
    this.redraw();
  }

  frame() {
    const { clientWidth: width, clientHeight: height, scrollTop: top } = this.element;
    const { chart, zoom, offset } = this.timeline;
    return new Frame(chart, { width, height, top: Math.round(top), zoom, offset });
  }

  rowsInView() {
    const { scrollTop, clientHeight } = this.element;
    return this.rows.slice(
      firstWhere(this.rows, (row) => row.top + row.height > scrollTop),
      firstWhere(this.rows, (row) => row.top >= scrollTop + clientHeight - this.#axisHeight),
    );
  }

  /** The row under a pointer, and how far across the pane the pointer is. */
  locate({ clientX, clientY }) {
    const bounds = this.picture.getBoundingClientRect();
    const y = clientY - bounds.top - this.#axisHeight;
    const position = firstWhere(this.rows, (row) => row.top + row.height > y + this.element.scrollTop);
    return { row: y < 0 ? undefined : this.rows[position], x: clientX - bounds.left };
  }

  reveal(row) {
    const { element } = this;
    const lowest = row.top + row.height + this.#axisHeight - element.clientHeight;
    element.scrollTop = clamp(element.scrollTop, lowest, row.top);
  }

  /** Draws once, however many changes come before the next frame. */
  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.draw();
    });
  }

  draw() {
    const frame = this.timeline.chart && this.frame();
    // A pane has no size while it is hidden or the page is printed.
    if (!frame || frame.scale <= 0) return;
    this.drawRows(frame, this.rowsInView());
    drawAxis(frame);
    this.picture.setAttribute("width", frame.width);
    this.picture.setAttribute("height", frame.height);
    this.picture.replaceChildren(...frame.elements());
  }

  #zoomByWheel(event) {
    if ((!event.ctrlKey && !event.metaKey) || !this.timeline.chart) return;
    event.preventDefault();
    const anchor = this.locate(event).x - this.frame().left - MARGIN;
    this.timeline.zoomBy(2 ** (-clamp(event.deltaY, -50, 50) / 100), anchor);
  }

  /** A finger scrolls the pane by itself; a mouse is made to. */
  #drag(start) {
    const { timeline } = this;
    this.wasDragged = false;
    if (start.pointerType !== "mouse" || start.button !== 0 || start.target === this.element) return;
    const [offset, top, ended] = [timeline.offset, this.element.scrollTop, new AbortController()];
    const move = (event) => {
      this.wasDragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > STEADY;
      if (!this.wasDragged) return;
      this.element.classList.add("dragged");
      this.element.scrollTop = top + start.clientY - event.clientY;
      timeline.move(timeline.zoom, offset + start.clientX - event.clientX);
    };
    const end = () => {
      this.element.classList.remove("dragged");
      ended.abort();
    };
    addEventListener("pointermove", move, { signal: ended.signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, end, { signal: ended.signal });
  }
}
