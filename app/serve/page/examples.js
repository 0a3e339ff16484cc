// The shipped scenarios, and one example in each form.

import { base64 } from "./api.js";
import { emptyComparison } from "./comparison.js";
import { button, element } from "./dom.js";
import { newInput } from "./inputs.js";
import { emptyLink } from "./link.js";

/** @typedef {{title: string, kind: string, states: () => Partial<TaskStates>}} Offer */

/** @type {Record<string, string>} */
const GROUPS = {
  form: "In the forms",
  comparison: "Scenarios: comparisons",
  link: "Scenarios: links",
  model: "Scenarios: models",
  study: "Scenarios: studies",
};

/**
 * JCGM 101, 9.3.
 * @returns {ModelState}
 */
function massCalibration() {
  /** @param {string} name @param {string} value @param {string} half_width */
  const density = (name, value, half_width) =>
    newInput(name, "rectangular", { value, half_width, unit: "kg/m³" });
  return {
    inputs: [
      newInput("m_ref", "normal", { value: "100000", u: "0.050", unit: "mg" }),
      newInput("dm_ref", "normal", { value: "1.234", u: "0.020", unit: "mg" }),
      density("rho_air", "1.20", "0.10"),
      density("rho_w", "8000", "1000"),
      density("rho_ref", "8000", "50"),
      newInput("rho_0", "constant", { value: "1.2", unit: "kg/m³" }),
      newInput("m_nom", "constant", { value: "100000", unit: "mg" }),
    ],
    formulas: [
      { name: "buoyancy", formula: "1 + (rho_air - rho_0) * (1/rho_w - 1/rho_ref)", hidden: "1" },
      { name: "dm", formula: "(m_ref + dm_ref) * buoyancy - m_nom", unit: "mg" },
    ],
    correlations: [],
    settings: { title: "Mass calibration (JCGM 101, 9.3)" },
  };
}

/** @param {Record<string, string>} files @returns {Offer[]} */
function formExamples(files) {
  const cipm = "lab,value,u\nNorth,10.2,0.4\nEast,9.6,0.5\nSouth,10.1,0.3\nCentre,9.9,0.4\n";
  const regional = "lab,value,u\nNorth,4.9,0.4\nSouth,5.2,0.3\nHill,5.8,0.7\nCoast,4.1,0.9\n";
  return [
    {
      title: "A comparison: PCB 28 in a sediment (CCQM-K25)",
      states: () => ({
        comparison: emptyComparison(files["pcb-28/results.csv"],
          { reference: "dersimonian-laird", unit: "ng/g", title: "PCB 28 in a sediment" }),
      }),
    },
    {
      title: "A link through two laboratories (made-up figures)",
      states: () => ({
        link: emptyLink(emptyComparison(cipm), emptyComparison(regional),
          { lab_correlation: "0.8" }),
      }),
    },
    {
      title: "A model: mass calibration (JCGM 101, 9.3)",
      states: () => ({ model: massCalibration() }),
    },
  ].map((offer) => ({ ...offer, kind: "form" }));
}

/** @param {Catalogue} catalogue @param {(states: Partial<TaskStates>) => void} open */
export function exampleList({ examples, files }, open) {
  /** @type {Offer[]} */
  const shipped = examples.map(({ name, title, kind, files: paths }) => ({
    title,
    kind,
    states: () => ({
      scenario: {
        name,
        text: files[name],
        files: Object.fromEntries(paths.map((path) => [path, base64(files[path])])),
      },
    }),
  }));
  const offers = [...formExamples(files), ...shipped];
  return element("div", { class: "examples" }, ...Object.entries(GROUPS).map(([group, heading]) =>
    element("section", {}, element("h3", {}, heading),
      ...offers.filter(({ kind }) => kind === group).map(({ title, states }) =>
        button(title, () => open(states()), { class: "plain" })))));
}
