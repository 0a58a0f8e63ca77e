// Stands in the head of a page under test. What it saw ends up in the page, for browser.rs to judge.

const seen = { errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.errors.push(event.blockedURI));

// The browser runs on virtual time, which drives timers but not frames.
window.requestAnimationFrame = (callback) => setTimeout(callback, 16);

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const labels = (selector) => all(`${selector} text[x="16"]`).map((text) => text.textContent);
const settled = () => new Promise((resolve) => setTimeout(resolve, 100));

async function send(target, event) {
  target.dispatchEvent(event);
  await settled();
}

const press = (key) => send(one("#schedule"), new KeyboardEvent("keydown", { key, bubbles: true }));
const click = (selector) => send(one(selector), new MouseEvent("click"));

function search(value) {
  one("#search").value = value;
  return send(one("#search"), new Event("input"));
}

async function explore() {
  const pane = one("#schedule");
  await settled();
  seen.firstNames = labels("#schedule").slice(0, 3);
  seen.drawsOnlyTheView = all("#schedule svg *").length < 300;

  const { x, y, height } = all('#schedule text[x="16"]')[1].getBoundingClientRect();
  await send(pane, new PointerEvent("pointermove", { clientX: x, clientY: y + height / 2 }));
  seen.hovered = one("#details strong").textContent;
  seen.injectedElements = all("b").length;

  await press("End");
  const isSpoken = one("#spoken").textContent.includes("Follows: t9998");
  seen.lastByKeyboard = [labels("#schedule").at(-1), isSpoken, pane.scrollLeft > 0];

  const isZoomed = () => pane.scrollWidth > pane.clientWidth;
  await press("+");
  seen.zoomedThenFitted = [isZoomed()];
  await click("#zoom-fit");
  seen.zoomedThenFitted.push(isZoomed());

  await search("T999");
  seen.found = [one("#count").textContent, labels("#schedule")[0]];
  await send(window, new Event("beforeprint"));
  seen.printedNames = labels("#schedule + .sheets").length;

  await search("");
  await click("#by-resource");
  seen.resources = labels("#schedule");
}

async function foldOutline() {
  const names = () => all("#schedule text").filter((text) => text.getAttribute("x") < 70).map((text) => text.textContent);
  await settled();
  seen.open = names();
  const { x, y, height } = all("#schedule text").find((text) => text.textContent === "ground").getBoundingClientRect();
  await send(one("#schedule"), new MouseEvent("click", { clientX: x, clientY: y + height / 2 }));
  seen.clicked = names();

  const data = JSON.parse(one("#chart-data").textContent);
  data.tasks[0].name = "renamed";
  pageGantt.show(data);
  await settled();
  seen.withNewData = names();
  await press("Enter");
  seen.byKeyboard = names();

  await click("#fold");
  await click("#fold");
  seen.folded = names();
  await search("pour");
  seen.found = names();
  await search("");
  await send(one('[data-task="1"]'), new MouseEvent("click", { bubbles: true }));
  seen.fromTheList = one("#details strong").textContent;

  const drawn = () => ["earlier", "baseline", "now", "done"].filter((kind) => one(`#schedule path.${kind}`));
  seen.drawn = [drawn()];
  one("#ghosts").value = "baseline";
  await send(one("#ghosts"), new Event("input"));
  seen.drawn.push(drawn());
  pageGantt.remove();
  seen.left = one("#gantt").children.length;
}

addEventListener("load", async () => {
  await story().catch((error) => seen.errors.push(String(error)));
  const textContent = JSON.stringify(seen).replaceAll("<", "\\u003c");
  document.body.append(
    Object.assign(document.createElement("script"), { id: "seen", type: "application/json", textContent }),
  );
});
