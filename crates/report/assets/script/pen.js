// Drawing. All shapes of one class become one path, so a full view holds few elements.

const SVG = "http://www.w3.org/2000/svg";

function svgElement(name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

/** One layer of a picture: its shapes, and over them its text. */
class Pen {
  #paths = new Map();
  #texts = [];

  path(style, commands) {
    this.#paths.set(style, (this.#paths.get(style) ?? "") + commands);
  }

  box(style, left, top, right, bottom, radius = 0) {
    const r = Math.min(radius, (right - left) / 3, (bottom - top) / 3);
    if (r < 2) return this.path(style, `M${left} ${top}H${right}V${bottom}H${left}z`);
    const turn = (x, y) => `a${r} ${r} 0 0 1 ${x * r} ${y * r}`;
    this.path(
      style,
      `M${left + r} ${top}H${right - r}${turn(1, 1)}V${bottom - r}${turn(-1, 1)}` +
        `H${left + r}${turn(-1, -1)}V${top + r}${turn(1, -1)}z`,
    );
  }

  /** `middle` is the height of the middle of the line. */
  text(style, x, middle, content) {
    if (!content) return;
    const element = svgElement("text", { class: style, x, y: middle + 4 });
    element.textContent = content;
    this.#texts.push(element);
  }

  elements() {
    return [...[...this.#paths].map(([style, d]) => svgElement("path", { class: style, d })), ...this.#texts];
  }
}

const ruler = document.createElement("canvas").getContext("2d");
/** Each frame asks for much the same texts as the one before. */
const textWidths = new Map();
const MOST_WIDTHS_KEPT = 20_000;

function textWidth(text, weight = 400) {
  const key = weight + text;
  if (!textWidths.has(key)) {
    if (textWidths.size === MOST_WIDTHS_KEPT) textWidths.clear();
    ruler.font = `${weight} 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif`;
    textWidths.set(key, ruler.measureText(text).width);
  }
  return textWidths.get(key);
}

/** `text`, shortened to at most `room` pixels; nothing if too little of it would be left. */
function fitted(text, room, weight = 400) {
  const width = textWidth(text, weight);
  if (width <= room) return text;
  const letters = [...text];
  for (let count = Math.floor((letters.length * room) / width); count >= 3; count -= Math.ceil(count / 16)) {
    const short = `${letters.slice(0, count).join("").trimEnd()}…`;
    if (textWidth(short, weight) <= room) return short;
  }
  return "";
}

/** The position of the first item for which `isPast` holds. It must hold for all that follow. */
function firstWhere(items, isPast) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
