// The data that src/html/data.rs writes, and what follows from it.

/** For each level of the outline. */
const INDENT = 12;

/** Search ignores letter case and accents. */
const plainText = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** `tasks` holds the model's tasks, and after them the summaries that are no tasks. */
class Chart {
  #searchTexts;
  #widths;

  constructor(data) {
    Object.assign(this, data);
    this.axisHeight = this.scales.length ? 44 : 28;
    this.rowHeight = clamp(12 + 13 * this.levels, 28, 64);
    this.linksOf = this.tasks.map(() => []);
    for (const link of this.links) for (const task of new Set([link.from, link.to])) this.linksOf[task].push(link);
    this.#widths = {
      name: widest(this.tasks, (task) => task.name, (task) => this.indent(task)),
      when: widest(this.tasks, (task) => task.when),
      load: widest(this.loads.flatMap((load) => [load.name, load.summary]), (text) => text),
    };
  }

  /** How far a name stands in, in the outline. It leaves room for a summary's triangle. */
  indent(task) {
    return this.outline.length ? INDENT * (Math.min(task.depth, 10) + 1) : 0;
  }

  /** The summaries above a task, from the nearest. */
  *above(task) {
    for (let at = this.tasks[task].parent; at !== null; at = this.tasks[at].parent) yield at;
  }

  /** Names a task in a way that still holds in the next chart of the same plan. */
  keyOf(task) {
    return JSON.stringify([task, ...this.above(task)].map((it) => this.tasks[it].name));
  }

  /** Whether a task's name, ID, summaries and resources hold every word of `query`. */
  filter(query, onlyCritical) {
    const words = plainText(query).split(/\s+/).filter(Boolean);
    if (words.length) this.#searchTexts ??= this.#textsToSearch();
    return (task) =>
      (!onlyCritical || this.tasks[task].critical) && words.every((word) => this.#searchTexts[task].includes(word));
  }

  #textsToSearch() {
    const texts = this.tasks.map(({ name, facts, team }, task) => {
      const summaries = [...this.above(task)].map((it) => this.tasks[it].name);
      return plainText([name, facts.find(([label]) => label === "ID")?.[1], team?.[2], ...summaries].join("\n"));
    });
    for (const group of this.groups.filter((it) => it.isResource)) {
      const name = `\n${plainText(group.name)}`;
      for (const lane of group.lanes) for (const task of new Set(lane.map(([it]) => it))) texts[task] += name;
    }
    return texts;
  }

  /** How a chart of this width shares out its left side. A narrow one leaves the times to the details. */
  labelColumns(width) {
    const widths = this.#widths;
    const most = Math.max(110, Math.round(width * (this.outline.length ? 0.3 : 0.24)));
    const when = Math.min(widths.name, most) + widths.when < width * 0.38 ? widths.when + 8 : 0;
    const name = Math.min(most, Math.max(widths.name, widths.load - when, 60));
    return { name, when, left: 16 + name + when + 12 };
  }
}

/** Only the longest texts are measured. */
function widest(items, textOf, indentOf = () => 0) {
  const guess = (item) => 7 * textOf(item).length + indentOf(item);
  const longest = [...items].sort((a, b) => guess(b) - guess(a)).slice(0, 50);
  return Math.ceil(Math.max(0, ...longest.map((item) => textWidth(textOf(item), 600) + indentOf(item))));
}
