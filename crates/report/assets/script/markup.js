// The elements of a chart. Nothing here comes from a model.

const MARKUP = `
<section>
  <div class="toolbar">
    <h2>Schedule</h2>
    <div class="joined" role="group" aria-label="Rows">
      <button id="by-task" aria-pressed="true">By task</button>
      <button id="by-resource" aria-pressed="false">By resource</button>
    </div>
    <input id="search" type="search" placeholder="Find" aria-label="Find a task or resource">
    <select id="order" aria-label="Order of the tasks">
      <option value="outline">Outline</option>
      <option value="start">By start</option>
      <option value="model">File's order</option>
    </select>
    <div id="folding" class="joined" role="group" aria-label="Summaries">
      <button id="fold" title="Fold the deepest level that is open">Fold</button>
      <button id="unfold" title="Unfold the highest level that is closed">Unfold</button>
    </div>
    <select id="ghosts" aria-label="Dates to compare with"></select>
    <label><input id="links" type="checkbox">Links</label>
    <label><input id="critical" type="checkbox">Critical only</label>
    <span id="count" role="status"></span>
    <div id="zoom" class="joined" role="group" aria-label="Zoom">
      <button id="zoom-out" aria-label="Zoom out">−</button>
      <button id="zoom-in" aria-label="Zoom in">+</button>
      <button id="zoom-fit">Fit</button>
    </div>
  </div>
  <div id="schedule" class="pane" tabindex="0" role="application"
    aria-label="Gantt chart. The up and down arrows go through the tasks, and Enter folds a summary."></div>
  <div class="sheets"></div>
  <div id="schedule-legend" class="legend"></div>
</section>
<section id="loads">
  <h2>Load against capacity</h2>
  <ul id="load-summaries" class="unseen"></ul>
  <div id="load" class="pane" tabindex="0" role="img" aria-label="Load against capacity over time"></div>
  <div class="sheets"></div>
  <div id="load-legend" class="legend"></div>
</section>
<div id="details" role="tooltip" hidden></div>
<div id="spoken" class="unseen" aria-live="polite"></div>`;
