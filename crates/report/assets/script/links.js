// Arrows between the rows of tasks.

const isInChain = (link) => link.kind === "chain" || link.kind === "wait";

/** Draws the links that have an end in `rows`. Those of the critical chain and the chosen task always show, on top. */
function drawLinks(frame, rows, rowOfTask, showsAll, chosen) {
  const isTraced = (link) => link.from === chosen || link.to === chosen;
  const weight = (link) => 2 * isTraced(link) + isInChain(link);
  const near = new Set(rows.flatMap((row) => frame.chart.linksOf[row.task]));
  const links = [...near].filter((link) => showsAll || weight(link));
  for (const link of links.sort((a, b) => weight(a) - weight(b))) {
    const [from, to] = [rowOfTask.get(link.from), rowOfTask.get(link.to)];
    if (!from || !to || from === to) continue;
    const [line, head] = route(anchor(frame, from, link.fromEnd), anchor(frame, to, link.toEnd));
    frame.links.path(isTraced(link) ? `${link.kind} traced` : link.kind, line);
    frame.links.path(isTraced(link) ? "traced-head" : `${link.kind}-head`, head);
  }
}

/** Where an arrow meets a task: at its top level, which is the one that links go by. */
function anchor(frame, row, isEnd) {
  const { start, end, marks } = frame.chart.tasks[row.task];
  const rowTop = clamp(frame.y(row), -100, frame.height + 100);
  const level = marks.reduce((most, mark) => Math.max(most, mark[3]), 0);
  const [top, bottom] = markBand(frame.chart, rowTop, level);
  const [x, y] = [frame.x(isEnd ? end : start) + 0.5, Math.round((top + bottom) / 2) + 0.5];
  return { x, y, top, rowTop, rowHeight: row.height, side: isEnd ? 1 : -1, isMilestone: start === end };
}

/** The line and the head of an arrow. `side` is 1 at the end of a bar and -1 at its start. */
function route(from, to) {
  const down = Math.sign(to.y - from.y);
  if (from.side === 1 && to.side === -1 && to.x >= from.x) {
    const [x, y] = [to.x + (to.isMilestone ? 0 : 5), down > 0 ? to.top : to.rowTop + to.rowHeight - 6];
    return [`M${from.x} ${from.y}H${x}V${y - down * 4}`, `M${x} ${y}l-3.5 ${-down * 5}h7z`];
  }
  const tip = to.x + (to.isMilestone ? 7 * to.side : 0);
  const [out, back] = [from.x + 9 * from.side, tip + 9 * to.side];
  const head = `M${tip} ${to.y}l${5 * to.side} -3.5v7z`;
  const detour =
    from.side === to.side
      ? `H${to.side > 0 ? Math.max(out, back) : Math.min(out, back)}`
      : `H${out}V${to.rowTop + (down > 0 ? 0 : to.rowHeight) + 0.5}H${back}`;
  return [`M${from.x} ${from.y}${detour}V${to.y}H${tip + 4 * to.side}`, head];
}
