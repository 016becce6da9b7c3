// The map's key: a button for each path, a line about the chosen one, and what the marks mean.
/* global addElement, shorten, CARS, NO_PATH */
const HINT = "Choose a path to highlight its PoIs and to read more about it.";

class MapKey {
  // `choose` is called with the number of the path whose button is pressed.
  constructor(parent, choose) {
    this.choose = choose;
    this.element = addElement(parent, "div", "key");
    this.paths = addElement(this.element, "div", "paths");
    this.detail = addElement(this.element, "p", "detail");
    this.detail.setAttribute("aria-live", "polite");
    this.symbols = addElement(this.element, "p", "symbols");
  }

  show(scene, panels, notes) {
    this.showPaths(scene, panels, notes);
    this.showDetail(scene, panels);
    this.showSymbols(scene, panels);
  }

  showPaths({ routes, colours, chosen }, panels, notes) {
    // Buttons are kept from one call to the next, so that the one just pressed keeps the focus.
    while (this.paths.children.length > routes.length) this.paths.lastChild.remove();
    while (this.paths.children.length < routes.length) {
      const path = this.paths.children.length;
      addElement(this.paths, "button", "").addEventListener("click", () => this.choose(path));
    }
    routes.forEach(({ name, index }, path) => {
      const button = this.paths.children[path];
      button.replaceChildren();
      button.title = name;
      button.setAttribute("aria-pressed", path === chosen);
      addElement(button, "i", "").style.background = colours[path];
      addElement(button, "b", "", shorten(name));
      addElement(button, "span", "count", panels[0].strokes[path].count);
      const figures = addElement(button, "div", "figures");
      const drivers = panels.flatMap(({ strokes }) => strokes[path].drivers);
      for (const line of [notes[index], ...drivers]) {
        if (line) addElement(figures, "span", "", line);
      }
    });
  }

  showDetail({ routes, chosen }, panels) {
    this.detail.replaceChildren();
    if (chosen === null) {
      this.detail.append(HINT);
      return;
    }
    addElement(this.detail, "b", "", `${routes[chosen].name}. `);
    const finds = panels.map(({ strokes }) => strokes[chosen].finds);
    this.detail.append([panels[0].strokes[chosen].detail, ...finds].join(" "));
  }

  showSymbols({ dots, routes, colours, chosen }, panels) {
    // The samples have the colour of the path at which the reader is most likely to look.
    const flows = panels[0].strokes.map(({ flow }) => flow);
    this.symbols.style.setProperty("--sample", colours[chosen ?? flows.indexOf(Math.max(...flows))]);
    const hasDrivers = panels[0].has_drivers;
    const symbols = [
      ["plain", "A place with one or more PoIs", !hasDrivers],
      ["found", "PoI found", hasDrivers],
      ["hidden", "Found, but hidden by the app", panels[0].hidden_share > 0],
      ["missed", "PoI not found", hasDrivers],
      ["car", `${Math.round(100 / CARS)}% of the drivers`, hasDrivers],
      ["off-paths", "Not on any path", dots.some(({ path }) => path === NO_PATH)],
      ["large", "Larger dots hold more PoIs", dots.some(({ size }) => size > 1.1)],
      ["dash", "A dashed path is made up", routes.some(({ index }) => index === null)],
    ];
    this.symbols.replaceChildren();
    for (const [kind, meaning, isOnMap] of symbols) {
      if (!isOnMap) continue;
      const symbol = addElement(this.symbols, "span", "");
      addElement(symbol, "i", kind);
      symbol.append(meaning);
    }
  }
}
