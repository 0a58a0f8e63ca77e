// Runs last: the other scripts only define things.

wireToolbar();
wirePointer();
wireKeyboard();
wirePrinting();
showRows();
loadPane?.show(loadRows);
zoomToRead();
for (const pane of timeline.panes) pane.draw();
