// Paper does not scroll, so the rows are drawn again as sheets, each with its own axis.

const SHEET_WIDTH = 1100;
/** The heights of rows that fit a landscape page: the first has the verdict above it. */
const [FIRST_SHEET, LATER_SHEET] = [460, 620];
const MOST_SHEETS = 100;

/** The zoom and offset at which these rows fill a sheet, if the screen is zoomed in too. */
function sheetWindow({ chart, zoom }, rows) {
  const { left } = chart.labelColumns(SHEET_WIDTH);
  const items = rows.flatMap((row) => row.items ?? []).filter(([, start]) => start !== null);
  if (zoom === 1 || !items.length) return { zoom: 1, offset: 0 };
  const from = items.reduce((least, item) => Math.min(least, item[1]), Infinity);
  const to = items.reduce((most, item) => Math.max(most, item[2]), from + 1);
  return { zoom: chart.span / (to - from), offset: ((SHEET_WIDTH - left - 2 * MARGIN) * from) / (to - from) };
}

function printSheets(pane, drawRows) {
  const [sheets, { chart }] = [[], pane.timeline];
  let done = 0;
  while (done < pane.rows.length && sheets.length < MOST_SHEETS) {
    const { top, height: rowHeight } = pane.rows[done];
    const rows = pane.rows.slice(done, done + Math.floor((done ? LATER_SHEET : FIRST_SHEET) / rowHeight));
    const height = chart.axisHeight + rows.length * rowHeight;
    const frame = new Frame(chart, { width: SHEET_WIDTH, height, top, ...sheetWindow(pane.timeline, rows) });
    drawRows(frame, rows);
    drawAxis(frame);
    const sheet = svgElement("svg", { class: "chart", viewBox: `0 0 ${SHEET_WIDTH} ${height}` });
    sheet.append(...frame.elements());
    sheets.push(sheet);
    done += rows.length;
  }
  const rest = pane.rows.length - done;
  if (rest) sheets.push(htmlElement("p", `${rest} more rows are not printed. Search first to choose the rows.`));
  pane.element.nextElementSibling.replaceChildren(...sheets);
}

function wirePrinting(gantt) {
  const { signal, timeline } = gantt;
  const draw = () => {
    printSheets(gantt.schedulePane, (frame, rows) => gantt.drawSchedule(frame, rows));
    printSheets(gantt.loadPane, drawLoads);
  };
  const clear = () => timeline.panes.forEach((pane) => pane.element.nextElementSibling.replaceChildren());
  addEventListener("beforeprint", draw, { signal });
  addEventListener("afterprint", clear, { signal });
}
