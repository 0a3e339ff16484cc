// The small drawing of each input's distribution, from the library's own trials.

import { Latest, call } from "./api.js";
import { clearFaults, showFault } from "./faults.js";
import * as toml from "./toml.js";

const SVG = "http://www.w3.org/2000/svg";

/** @param {number[]} heights from 0 to 1 */
function outline(heights) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `-2 0 ${heights.length + 4} 1`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.setAttribute("aria-hidden", "true");
  const shape = document.createElementNS(SVG, "polygon");
  const last = heights.length - 1;
  const top = heights.map((height, i) => `${i + 0.5},${1 - height}`).join(" ");
  shape.setAttribute("points", `0.5,1 ${top} ${last + 0.5},1`);
  svg.append(shape);
  return svg;
}

export class Sketches {
  constructor() {
    /** @type {Map<string, Sketch>} */
    this.known = new Map();
    this.latest = new Latest();
  }

  /**
   * @param {HTMLElement} grid
   * @param {{name: string, value: string, place: HTMLElement}[]} inputs
   */
  async draw(grid, inputs) {
    const signal = this.latest.next();
    const scenarios = inputs.map(({ name, value }) =>
      `outputs = [${toml.text(name || "x")}]\n[model]\n[inputs]\n` +
      `${toml.key(name || "x")} = ${value}\n`);
    const wanted = scenarios.filter((scenario) => !this.known.has(scenario));
    if (wanted.length > 0) {
      // The evaluation tells of a server that does not answer.
      /** @type {Sketch[]} */
      const drawn = await call("sketch", { scenarios: wanted }, signal).catch(() => []);
      drawn.forEach((sketch, i) => this.known.set(wanted[i], sketch));
    }
    if (signal.aborted) return;
    clearFaults(grid, "sketch");
    for (const drawing of grid.querySelectorAll(".sketch")) drawing.replaceChildren();
    inputs.forEach(({ place }, i) => {
      const { heights, caption, error } = this.known.get(scenarios[i]) ?? {};
      if (heights) place.querySelector(".sketch")?.append(outline(heights), caption ?? "");
      if (error) showFault(place, error, "sketch");
    });
  }
}
