// An entry of a list names a link, a bridge or a cut of the list's drawing by its place.
function connectList(list, drawing) {
  const show = ({ target }, closely) => {
    const { link, bridge, cut } = target.closest("[data-link], [data-bridge], [data-cut]")?.dataset ?? {};
    if (link) {
      if (closely) drawing.approachLink(drawing.links[link]);
      drawing.showLink(drawing.links[link]);
    } else if (bridge) {
      if (closely) drawing.approach([drawing.bridges[bridge]]);
      drawing.showBridge(drawing.bridges[bridge]);
    } else if (cut) {
      if (closely) drawing.approachCut(drawing.cuts[cut]);
      drawing.showCut(drawing.cuts[cut]);
    }
  };
  list.addEventListener("pointerover", (event) => show(event, false));
  list.addEventListener("focusin", (event) => show(event, true));
  list.addEventListener("click", () => drawing.canvas.scrollIntoView({ block: "nearest" }));
  list.addEventListener("pointerleave", () => list.contains(document.activeElement) || drawing.light());
}

const drawings = new Map();
for (const figure of document.querySelectorAll(".drawing")) {
  const data = JSON.parse(figure.querySelector("script").textContent);
  drawings.set(figure.id, data.cuts ? new CutDrawing(figure, data) : new Drawing(figure, data));
}
for (const list of document.querySelectorAll("[data-drawing]")) {
  if (drawings.has(list.dataset.drawing)) connectList(list, drawings.get(list.dataset.drawing));
}
document.getElementById("filter")?.addEventListener("input", ({ target }) => {
  const wanted = target.value.toLowerCase();
  for (const row of document.getElementById("links").tBodies[0].rows) {
    const names = [...row.cells].slice(0, 2).map((cell) => cell.textContent.toLowerCase());
    row.hidden = !names.some((name) => name.includes(wanted));
  }
});
