// A picture for any connectivity. Its `bridges` are the edges that cross a weak cut.
class CutDrawing extends Drawing {
  constructor(figure, data) {
    super(figure, data);
    this.cuts = data.cuts.map(([name, facts, nodes, edges, links]) => ({
      name,
      facts,
      nodes: nodes.map((v) => this.nodes[v]),
      edges: edges.map((edge) => this.bridges[edge]),
      links: links.map((link) => this.links[link]),
    }));
    for (const cut of this.cuts) for (const edge of cut.edges) edge.cut ??= cut;
    for (const [link, cut] of data.reasons) this.links[link].cut = this.cuts[cut];
    for (const link of data.spare) this.links[link].spare = true;
  }

  approachLink(link) {
    if (link.cut) this.approachCut(link.cut);
    else this.approach([], link.trail);
  }

  approachCut({ nodes, edges, links }) {
    const spots = [...nodes.map(({ at }) => at), ...links.flatMap(({ trail }) => trail)];
    if (edges.length || spots.length) this.approach(edges, spots);
    else this.look(this.home);
  }

  showCut(cut, text = `Cut around ${cut.name}\n${cut.facts}`) {
    this.light(cut.links, cut.edges, text, cut.nodes);
  }

  showLink(link) {
    const { cut } = link, text = `Link ${link.name}\n${link.note}`;
    if (cut) this.showCut(cut, `${text}, needed by the cut around ${cut.name}\n${cut.facts}`);
    else this.light([link], [], link.spare ? `${text}, needed by no cut` : text);
  }

  showBridge(edge) {
    const { cut } = edge, text = `Edge ${edge.name}\nin `;
    if (cut) this.showCut(cut, `${text}the cut around ${cut.name}\n${cut.facts}`);
    else this.light([], [edge], `${text}a weak cut that is not listed`);
  }

  light(links, edges, text, nodes = []) {
    super.light(links, edges, text);
    this.part("lit-nodes").setAttribute("d", nodes.map(({ at }) => `M${at}h0`).join(""));
  }
}
