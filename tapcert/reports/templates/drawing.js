"use strict";

// Users' names reach the page through textContent alone, so they are never markup.

const REACH = 10; // How near the pointer must be, in pixels.
const DOT_RADIUS = 5;
const MOST_LABELS = 120; // With more nodes in view, names wait for a closer look.
const HALF_LINE = 6; // Of a label, in pixels.
const NODES_AROUND = 20;
const CURVE_PIECES = 8;
const MOST_ZOOM = 512;

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function distanceToLine([x, y], [x1, y1], [x2, y2]) {
  const across = x2 - x1, down = y2 - y1;
  const along = ((x - x1) * across + (y - y1) * down) / (across * across + down * down) || 0;
  const share = Math.max(0, Math.min(1, along));
  return Math.sqrt((x - x1 - share * across) ** 2 + (y - y1 - share * down) ** 2);
}

function nearest(items, distance, reach) {
  let best = null;
  for (const item of items) {
    const away = distance(item);
    if (away < reach) [best, reach] = [item, away];
  }
  return best && { item: best, away: reach };
}

class Drawing {
  constructor(figure, data) {
    this.part = (name) => figure.querySelector(`.${name}`);
    this.canvas = this.part("canvas");
    this.nodes = data.points.map((at, v) => ({ at, name: data.names[v], block: data.block[v] }));
    const between = (u, v, name) => ({ u: this.nodes[u], v: this.nodes[v], name });
    // Blocks are numbered in preorder, so those below a bridge form the range from first to end.
    this.bridges = data.bridges.map(([u, v, name, end], i) => (
      { ...between(u, v, name), first: i + 1, end }
    ));
    this.links = data.links.map(([u, v, name, control, note, tag]) => {
      const link = { ...between(u, v, name), control, note, tag };
      return { ...link, trail: Drawing.trail(link) };
    });
    this.home = this.canvas.getAttribute("viewBox").split(" ").map(Number);
    this.scale = Number(getComputedStyle(this.canvas).getPropertyValue("--scale"));
    this.look(this.home);
    this.listen(figure);
  }

  static trail({ u, v, control }) {
    return Array.from({ length: CURVE_PIECES + 1 }, (_, piece) => {
      const t = piece / CURVE_PIECES, s = 1 - t;
      return [0, 1].map((i) => s * s * u.at[i] + 2 * s * t * control[i] + t * t * v.at[i]);
    });
  }

  static protects(link, { first, end }) {
    const below = ({ block }) => first <= block && block < end;
    return below(link.u) !== below(link.v);
  }

  listen(figure) {
    const canvas = this.canvas;
    let held = null;
    canvas.addEventListener("pointerdown", (event) => {
      held = this.under(event);
      this.hover(held);
    });
    canvas.addEventListener("pointermove", (event) => {
      const [x, y] = this.under(event), [left, top, ...size] = this.view;
      if (held && event.buttons) this.look([left + held[0] - x, top + held[1] - y, ...size]);
      else this.hover([x, y]);
    });
    canvas.addEventListener("pointerleave", (event) => {
      held = null;
      if (event.pointerType !== "touch") this.light();
    });
    canvas.addEventListener("dblclick", (event) => this.zoom(2, this.under(event)));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 100)), this.under(event));
    });
    for (const button of figure.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => {
        const [left, top, width, height] = this.view;
        this.zoom(Number(button.dataset.zoom), [left + width / 2, top + height / 2]);
      });
    }
    new ResizeObserver(() => this.label()).observe(canvas);
  }

  under({ clientX, clientY }) {
    const at = new DOMPoint(clientX, clientY).matrixTransform(this.canvas.getScreenCTM().inverse());
    return [at.x, at.y];
  }

  look(view) {
    this.view = view;
    this.canvas.setAttribute("viewBox", view.join(" "));
    const closer = Math.sqrt(this.home[2] / view[2]);
    this.canvas.style.setProperty("--scale", Math.min(1, this.scale * closer));
    this.label();
  }

  zoom(factor, [x, y]) {
    const [left, top, width, height] = this.view;
    const by = Math.min(factor, (MOST_ZOOM * width) / this.home[2]);
    if (width >= this.home[2] * by) this.look(this.home);
    else this.look([x + (left - x) / by, y + (top - y) / by, width / by, height / by]);
  }

  approachLink(link) {
    this.approach(this.protectedBy(link), link.trail);
  }

  // Frames some bridges and a link's trail, with a few nodes around them.
  approach(bridges, trail = []) {
    const spots = [...trail, ...bridges.flatMap(({ u, v }) => [u.at, v.at])];
    const [left, top] = spots.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])]);
    const [right, bottom] = spots.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])]);
    const [, , width, height] = this.home;
    const needed = 1.3 * Math.max((right - left) / width, (bottom - top) / height);
    const share = Math.max(needed, Math.sqrt(NODES_AROUND / this.nodes.length));
    const wide = share * width, high = share * height;
    if (share >= 1 / 2) this.look(this.home);
    else this.look([(left + right - wide) / 2, (top + bottom - high) / 2, wide, high]);
  }

  protectedBy(link) {
    return this.bridges.filter((bridge) => Drawing.protects(link, bridge));
  }

  hover(at) {
    const reach = REACH / this.canvas.getScreenCTM().a;
    const toTrail = ({ trail }) => {
      let least = Infinity;
      for (let i = 0; i < CURVE_PIECES; i++) {
        least = Math.min(least, distanceToLine(at, trail[i], trail[i + 1]));
      }
      return least;
    };
    const link = nearest(this.links, toTrail, reach);
    const bridge = nearest(this.bridges, ({ u, v }) => distanceToLine(at, u.at, v.at), reach);
    const dot = DOT_RADIUS * this.canvas.style.getPropertyValue("--scale") * (reach / REACH);
    const node = nearest(this.nodes, (each) => distanceToLine(at, each.at, each.at), dot);
    if (node) this.light([], [], node.item.name);
    else if (link && !(bridge?.away < link.away)) this.showLink(link.item);
    else if (bridge) this.showBridge(bridge.item);
    else this.light();
  }

  showLink(link) {
    const bridges = this.protectedBy(link);
    const facts = `${link.note}, protects ${counted(bridges.length, "bridge")}`;
    this.light([link], bridges, `Link ${link.name}\n${facts}`);
  }

  showBridge(bridge) {
    const links = this.links.filter((link) => Drawing.protects(link, bridge));
    const facts = `crossed by ${counted(links.length, "link")} in this picture`;
    this.light(links, [bridge], `Bridge ${bridge.name}\n${facts}`);
  }

  light(links = [], bridges = [], text = "") {
    const lines = bridges.map(({ u, v }) => `M${u.at}L${v.at}`).join("");
    const curves = links.map(({ u, v, control }) => `M${u.at}Q${control} ${v.at}`).join("");
    this.part("glow").setAttribute("d", lines);
    this.part("lit-bridges").setAttribute("d", lines);
    this.part("lit-links").setAttribute("d", curves);
    this.canvas.classList.toggle("lit", Boolean(lines || curves));
    Object.assign(this.part("tip"), { textContent: text, hidden: !text });
  }

  // Each label takes the first of its places that is free of dots and of other labels.
  label() {
    const { a: scale, e, f } = this.canvas.getScreenCTM(), box = this.canvas.getBoundingClientRect();
    const onScreen = ([x, y]) => [x * scale + e - box.left, y * scale + f - box.top];
    const inView = ({ at: [x, y] }) => x >= 0 && x <= box.width && y >= 0 && y <= box.height;
    const names = this.nodes.map(({ at, name }) => ({ at: onScreen(at), text: name })).filter(inView);
    const layer = this.part("labels");
    layer.replaceChildren();
    if (names.length > MOST_LABELS) return;
    const tags = this.links.filter(({ tag }) => tag).map(({ trail, tag }) => (
      { at: onScreen(trail[CURVE_PIECES / 2]), text: tag, kind: "tag" }
    )).filter(inView);
    const taken = names.map(({ at: [x, y] }) => [x, y, 3]);
    for (const { at: [x, y], text, kind } of [...names, ...tags.slice(0, MOST_LABELS)]) {
      const half = 3.2 * text.length + 2, aside = half + 7;
      const shifts = kind ? [[0, 0], [0, 12]] : [[0, -12], [0, 13], [aside, 0], [-aside, 0]];
      const place = shifts.map(([right, down]) => [x + right, y + down]).find(([px, py]) => (
        px >= half && px <= box.width - half && py >= HALF_LINE && py <= box.height - HALF_LINE
        && taken.every(([tx, ty, wide]) => Math.abs(tx - px) >= wide + half || Math.abs(ty - py) >= 11)
      ));
      if (!place) continue;
      taken.push([...place, half]);
      const label = layer.appendChild(document.createElementNS(layer.namespaceURI, "text"));
      label.setAttribute("transform", `translate(${place[0]} ${place[1] + 4})`);
      label.setAttribute("class", kind ?? "name");
      label.textContent = text;
    }
  }
}
