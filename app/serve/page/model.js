// A measurement model: its inputs, their correlations, and the formulas.

import { checkBox, element, folded, hint, textBox } from "./dom.js";
import { InputGrid, newInput } from "./inputs.js";
import { Rows } from "./rows.js";
import { RunSettings, Settings } from "./settings.js";
import * as toml from "./toml.js";

/** @returns {ModelState} */
export function emptyModel() {
  return { inputs: [newInput(), newInput()], formulas: [{}], correlations: [], settings: {} };
}

/** @param {Typed} row */
function inUse(row) {
  return Object.entries(row).some(([key, typed]) => key !== "hidden" && typed.trim());
}

/**
 * Lines such as "y = a * b".
 * @param {string} text @returns {Typed[] | null}
 */
function readFormulas(text) {
  const lines = text.split(/\r?\n/).filter((line) => line.trim())
    .map((line) => /^\s*([^\s=<>!]+)\s*=(?!=)(.*)$/.exec(line));
  if (lines.length === 0 || lines.includes(null)) return null;
  return lines.flatMap((parts) => parts ? [{ name: parts[1], formula: parts[2].trim() }] : []);
}

/** @param {Typed[]} formulas @param {Context} context */
function formulaRows(formulas, context) {
  const rows = new Rows(formulas, context, {
    noun: "formula",
    heads: ["Name", "", "Formula", "Unit", "Report"],
    empty: () => /** @type {Typed} */ ({}),
    fill(row, formula, label) {
      /** @param {string} key @param {Record<string, string>} more */
      const box = (key, more = {}) =>
        textBox(formula, key, context.changed, { "aria-label": `${key} of ${label}`, ...more });
      row.append(box("name", { placeholder: "y" }), "=",
        box("formula", { placeholder: "a * sqrt(b)", "data-main": "" }), box("unit"),
        checkBox(!formula.hidden, (ticked) => {
          formula.hidden = ticked ? "" : "true";
          context.changed();
        }, { "aria-label": `report ${label}` }));
    },
  });
  rows.takePastes(readFormulas, (formula) => !inUse(formula));
  rows.draw();
  return rows;
}

/** @param {Typed[]} correlations @param {Context} context */
function correlationRows(correlations, context) {
  const rows = new Rows(correlations, context, {
    noun: "correlation",
    heads: ["Input", "and input", "r"],
    empty: () => ({}),
    fill(row, pair, label) {
      row.append(...["first", "second", "r"].map((key) =>
        textBox(pair, key, context.changed, { "aria-label": `${key} of ${label}` })));
    },
  });
  rows.draw();
  return rows;
}

/** @param {ModelState} state @param {Context} context @returns {Task} */
export function modelTask(state, context) {
  const grid = new InputGrid(state.inputs, context);
  const formulas = formulaRows(state.formulas, context);
  const correlations = correlationRows(state.correlations, context);
  const run = new RunSettings(state.settings, context);
  const settings = new Settings(state.settings, context.changed);
  const units = settings.choice("units", "Units", [
    { name: "", label: "are labels; warn where that matters" },
    { name: "convert", label: "are converted" },
    { name: "labels", label: "are labels" },
  ]);
  let written = new toml.Scenario();
  /** @param {string | undefined} typed */
  const text = (typed) => toml.text(typed?.trim() ?? "");

  /** @param {toml.Scenario} scenario */
  function write(scenario) {
    settings.write(scenario);
    const used = state.formulas.filter(inUse);
    if (used.some(({ hidden }) => hidden)) {
      const reported = used.filter(({ hidden }) => !hidden).map(({ name }) => text(name));
      scenario.set("outputs", toml.list(reported), formulas.list);
    }
    scenario.open("[inputs]");
    for (const { name, value, place } of grid.entries()) scenario.set(name, value, place);
    for (const pair of state.correlations.filter(inUse)) {
      const place = correlations.places.get(pair);
      scenario.open("[[correlations]]", place);
      scenario.set("inputs", toml.list([text(pair.first), text(pair.second)]), place);
      if (pair.r?.trim()) scenario.set("r", toml.number(pair.r), place);
    }
    scenario.open("[model]");
    for (const row of used) {
      const value = row.unit?.trim() ?
        toml.inline([["formula", text(row.formula)], ["unit", text(row.unit)]]) : text(row.formula);
      scenario.set(row.name?.trim() ?? "", value, formulas.places.get(row));
    }
  }

  const functions = context.catalogue.functions.map(({ name, label }) =>
    element("li", {}, element("code", {}, name), ` ${label}`));
  return {
    element: element("div", {},
      element("h2", {}, "Input quantities"),
      hint("Type them, or paste cells from a spreadsheet: name, value, u, unit."),
      grid.rows.element, correlations.element,
      element("h2", {}, "Measurement model"), formulas.element, units,
      folded("Functions", false, element("ul", { class: "functions" }, ...functions),
        hint("The operators are + − * / and ^. A formula may use the name of another.")),
      run.element),
    request() {
      grid.sketch();
      if (!state.formulas.some(({ formula }) => formula?.trim())) {
        return "Give the input quantities, and a formula for the result";
      }
      written = run.scenario(write);
      return written.request();
    },
    mark: (fault) => written.mark(fault),
  };
}
