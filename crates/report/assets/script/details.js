// The card that describes a task or a load.

const card = document.getElementById("details");
const NAMED_LINKS = 6;

function taskDetails(index) {
  const neighbours = (here, there) => {
    const links = linksOf[index].filter((link) => link[here] === index);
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

/** Shows the card beside a point of the window, on whichever side has room. */
function showDetails({ title, facts }, x, y) {
  const list = document.createElement("dl");
  for (const [label, value] of facts) list.append(htmlElement("dt", label), htmlElement("dd", value));
  card.replaceChildren(htmlElement("strong", title), list);
  card.hidden = false;
  const place = (at, size, room) => Math.max(8, at + 16 + size < room - 8 ? at + 16 : at - 16 - size);
  card.style.left = `${place(x, card.offsetWidth, document.documentElement.clientWidth)}px`;
  card.style.top = `${place(y, card.offsetHeight, innerHeight)}px`;
}

function hideDetails() {
  card.hidden = true;
}

/** For a screen reader. */
function announce({ title, facts }) {
  document.getElementById("spoken").textContent = [title, ...facts.map((fact) => fact.join(": "))].join(". ");
}
