// The card that describes a task or a load.

const NAMED_LINKS = 6;

function taskDetails(chart, index) {
  const neighbours = (here, there) => {
    const links = chart.linksOf[index].filter((link) => link[here] === index);
    const names = links.slice(0, NAMED_LINKS).map((link) => {
      const { name } = chart.tasks[link[there]];
      return link.remark ? `${name} (${link.remark})` : name;
    });
    return names.join(", ") + (links.length > NAMED_LINKS ? ` and ${links.length - NAMED_LINKS} more` : "");
  };
  const { name, facts } = chart.tasks[index];
  const links = [
    ["Follows", neighbours("to", "from")],
    ["Leads to", neighbours("from", "to")],
  ];
  return { title: name, facts: [...facts, ...links.filter(([, names]) => names)] };
}

function htmlElement(name, text) {
  return Object.assign(document.createElement(name), { textContent: text });
}

class Card {
  /** `spoken` is a live region, for a screen reader. */
  constructor(element, spoken) {
    Object.assign(this, { element, spoken });
  }

  /** Shows it beside a point of the window, on whichever side has room. */
  show({ title, facts }, x, y) {
    const { element } = this;
    const list = document.createElement("dl");
    for (const [label, value] of facts) list.append(htmlElement("dt", label), htmlElement("dd", value));
    element.replaceChildren(htmlElement("strong", title), list);
    element.hidden = false;
    const place = (at, size, room) => Math.max(8, at + 16 + size < room - 8 ? at + 16 : at - 16 - size);
    element.style.left = `${place(x, element.offsetWidth, document.documentElement.clientWidth)}px`;
    element.style.top = `${place(y, element.offsetHeight, innerHeight)}px`;
  }

  hide() {
    this.element.hidden = true;
  }

  announce({ title, facts }) {
    this.spoken.textContent = [title, ...facts.map((fact) => fact.join(": "))].join(". ");
  }
}
