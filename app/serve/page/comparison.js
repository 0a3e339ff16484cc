// A comparison: its table, and how it is evaluated. A link has several.

import { element, labTicks, setChoices } from "./dom.js";
import { GivenValue, RunSettings, Settings, foldedFields } from "./settings.js";
import { TableInput, emptyTable } from "./table_input.js";
import * as toml from "./toml.js";

/** @param {Typed} settings @returns {ComparisonState} */
export function emptyComparison(text = "", settings = {}) {
  return { table: emptyTable(text), settings, leftOut: [] };
}

export class ComparisonForm {
  /**
   * @param {ComparisonState} state @param {string} stem
   * @param {Context} context @param {() => void} [onRead]
   */
  constructor(state, stem, context, onRead) {
    const { catalogue } = context;
    this.state = state;
    this.context = context;
    this.table = new TableInput(state.table, stem, context, () => {
      this.drawLabs();
      onRead?.();
    });
    this.ticks = element("div", { class: "ticks" });
    this.labs = element("fieldset", {},
      element("legend", {}, "Laboratories in the reference value"), this.ticks);
    const settings = this.settings = new Settings(state.settings, context.changed);
    this.standard = new Settings(state.settings, context.changed);
    this.pilot = element("div", {},
      settings.choice("pilot", "Pilot", []),
      settings.number("lab_correlation", "r between its readings", "0 to 1"),
      this.standard.flag("drift", "Correct for drift"));
    this.more = foldedFields("More settings", state.settings,
      settings.text("unit", "Unit", "the table's"),
      settings.choice("reference_uncertainty", "u of the reference",
        catalogue.reference_uncertainties),
      settings.number("significance", "Significance of χ²", "0.05"));
    const reference = settings.choice("reference", "Reference value", catalogue.references);
    this.given = new GivenValue(state.settings, "Given value", reference, context);
    this.method = element("div", {}, reference, this.given.element,
      settings.choice("exclude", "Exclusion rule", catalogue.rules));
    this.details = element("div", {}, this.pilot, this.more);
    this.choices = element("div", { hidden: "" }, this.method, this.labs, this.details);
  }

  drawLabs() {
    const { labs } = this.table;
    const { settings, leftOut } = this.state;
    this.choices.hidden = labs.length === 0;
    this.method.hidden = this.details.hidden = Boolean(this.state.table.published);
    this.ticks.replaceChildren(...labTicks(labs, leftOut, () => this.context.changed()));
    // The pilot's fields stand in the open where the table calls for them.
    const wanted = labs.some(({ repeats }) => repeats) || settings.pilot || settings.drift;
    if (wanted) this.more.before(this.pilot);
    else this.more.append(this.pilot);
    setChoices(/** @type {HTMLSelectElement} */ (this.pilot.querySelector("select")),
      [{ name: "", label: "none" }, ...labs.map(({ name }) => ({ name, label: name }))],
      settings.pilot);
  }

  /** @param {toml.Scenario} scenario */
  write(scenario) {
    this.table.write(scenario);
    const leftOut = this.table.labs.map(({ name }) => name)
      .filter((name) => this.state.leftOut.includes(name));
    if (leftOut.length > 0) scenario.set("leave_out", toml.list(leftOut.map(toml.text)), this.labs);
    if (this.state.table.published) return;
    this.settings.write(scenario);
    this.given.write(scenario, "given_reference");
    const standard = this.standard.entries();
    if (standard.length > 0) scenario.set("standard", toml.inline(standard), this.pilot);
  }
}

/**
 * Why these tables cannot be evaluated yet, as Task.request() gives it; undefined if they can.
 * @param {TableInput[]} tables @param {string} ifEmpty
 */
export function obstacle(tables, ifEmpty) {
  if (tables.some((table) => table.empty)) return ifEmpty;
  return tables.some((table) => table.reading) ? null : undefined;
}

/** @param {ComparisonState} state @param {Context} context @returns {Task} */
export function comparisonTask(state, context) {
  const form = new ComparisonForm(state, "results", context);
  const run = new RunSettings(state.settings, context);
  form.choices.prepend(element("h2", {}, "Evaluation"));
  form.choices.append(run.element);
  form.more.append(form.settings.flag("leave_one_out", "Leave-one-out DoEs too"),
    form.settings.flag("side_by_side", "All references side by side"));
  if (state.settings.leave_one_out || state.settings.side_by_side) form.more.open = true;
  let scenario = new toml.Scenario();
  form.table.read();
  return {
    element: element("div", {}, element("h2", {}, "The laboratories' results"),
      form.table.element, form.choices),
    request() {
      const waiting = obstacle([form.table], "Paste a table of results, or drop a file on its box");
      if (waiting !== undefined) return waiting;
      scenario = run.scenario((written) => {
        written.open("[comparison]", form.choices);
        form.write(written);
      });
      return scenario.request();
    },
    mark: (fault) => scenario.mark(fault),
  };
}
