// Arrows between the rows of tasks.

const linksOf = chart.tasks.map(() => []);
for (const link of chart.links) for (const task of new Set([link.from, link.to])) linksOf[task].push(link);

/** Draws the links that have an end in `rows`. Those of the critical chain and the chosen task always show. */
function drawLinks(frame, rows, rowOfTask, showsAll, chosen) {
  const links = new Set(rows.flatMap((row) => linksOf[row.task]));
  for (const link of links) {
    const [from, to] = [rowOfTask.get(link.from), rowOfTask.get(link.to)];
    const isTraced = link.from === chosen || link.to === chosen;
    const isCritical = link.kind === "chain" || link.kind === "wait";
    if (!from || !to || from === to || !(showsAll || isTraced || isCritical)) continue;
    const middle = (row) => clamp(frame.y(row) + ROW_HEIGHT / 2, -100, frame.height + 100) + 0.5;
    const point = (row, isEnd) => ({
      x: frame.x(chart.tasks[row.task][isEnd ? "end" : "start"]) + 0.5,
      y: middle(row),
      side: isEnd ? 1 : -1,
      isMilestone: chart.tasks[row.task].start === chart.tasks[row.task].end,
    });
    const [line, head] = route(point(from, link.fromEnd), point(to, link.toEnd));
    frame.links.path(isTraced ? `${link.kind} traced` : link.kind, line);
    frame.links.path(isTraced ? "traced-head" : `${link.kind}-head`, head);
  }
}

/** The line and the head of an arrow. `side` is 1 at the end of a bar and -1 at its start. */
function route(from, to) {
  const down = Math.sign(to.y - from.y);
  if (from.side === 1 && to.side === -1 && to.x >= from.x) {
    const [x, y] = [to.x + (to.isMilestone ? 0 : 5), to.y - down * (ROW_HEIGHT / 2 - 6)];
    return [`M${from.x} ${from.y}H${x}V${y - down * 4}`, `M${x} ${y}l-3.5 ${-down * 5}h7z`];
  }
  const tip = to.x + (to.isMilestone ? 7 * to.side : 0);
  const [out, back] = [from.x + 9 * from.side, tip + 9 * to.side];
  const head = `M${tip} ${to.y}l${5 * to.side} -3.5v7z`;
  const detour =
    from.side === to.side
      ? `H${to.side > 0 ? Math.max(out, back) : Math.min(out, back)}`
      : `H${out}V${to.y - (down * ROW_HEIGHT) / 2}H${back}`;
  return [`M${from.x} ${from.y}${detour}V${to.y}H${tip + 4 * to.side}`, head];
}
