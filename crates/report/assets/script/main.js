// The saved page: one chart, of the data that the page holds.

const gantt = new Gantt(document.getElementById("gantt"));
gantt.show(JSON.parse(document.getElementById("chart-data").textContent));
wireShortcuts(gantt, document);

document.addEventListener("click", (event) => {
  const task = event.target.closest?.("[data-task]")?.dataset.task;
  if (task !== undefined) gantt.goTo(Number(task));
});
