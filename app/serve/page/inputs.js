// The grid of a model's inputs.

import { element, menu, textBox } from "./dom.js";
import { clearFaults, showFault } from "./faults.js";
import { Rows } from "./rows.js";
import { Sketches } from "./sketches.js";
import * as toml from "./toml.js";

/**
 * Two ways of giving an input that are no distribution.
 * @type {DistributionChoice[]}
 */
const OTHER_KINDS = [
  { name: "readings", label: "readings (type A)", forms: [["readings"]] },
  { name: "constant", label: "constant", forms: [["value"]] },
];

/** @param {string} key */
function spoken(key) {
  return key.replace("half_width", "half-width").replace(/_/g, " ");
}

/** @param {Typed} fields @returns {InputState} */
export function newInput(name = "", distribution = "", fields = {}) {
  return { name, distribution, form: "", fields };
}

/** @param {InputState} input */
function isBlank({ name, fields }) {
  return ![name, ...Object.values(fields)].some((typed) => typed.trim());
}

export class InputGrid {
  /** @param {InputState[]} inputs @param {Context} context */
  constructor(inputs, context) {
    this.inputs = inputs;
    this.context = context;
    this.kinds = [...context.catalogue.distributions, ...OTHER_KINDS];
    this.sketches = new Sketches();
    this.rows = new Rows(inputs, context, {
      noun: "input",
      heads: ["Name", "Distribution", "Value", "Uncertainty", "ν", "Unit"],
      empty: newInput,
      fill: (row, input, label) => this.fill(row, input, label),
    });
    this.rows.takePastes((text) => this.readCells(text), isBlank);
    this.rows.draw();
  }

  /** @param {InputState} input */
  kindOf({ distribution }) {
    return this.kinds.find(({ name }) => name === distribution) ?? this.kinds[0];
  }

  /**
   * The keys of the chosen form, or else of the one that most of the typed fields belong to.
   * @param {InputState} input
   */
  keysOf(input) {
    const { forms } = this.kindOf(input);
    /** @param {string[]} form */
    const filled = (form) => form.filter((key) => input.fields[key]).length;
    return forms.find((form) => form.join() === input.form) ??
      forms.reduce((best, form) => filled(form) > filled(best) ? form : best);
  }

  /**
   * With their ν and unit, where they have them.
   * @param {InputState} input
   */
  allKeysOf(input) {
    const others = OTHER_KINDS.includes(this.kindOf(input)) ? ["unit"] : ["dof", "unit"];
    return [...new Set([...this.keysOf(input), ...others])];
  }

  /** @param {HTMLElement} row @param {InputState} input @param {string} label */
  fill(row, input, label) {
    const keys = this.allKeysOf(input);
    /** @param {string} key @param {Record<string, string>} more */
    const box = (key, more = {}) => keys.includes(key) ? textBox(input.fields, key,
      this.context.changed, { "aria-label": `${spoken(key)} of ${label}`, ...more }) :
      element("span");
    /** @param {"distribution" | "form"} part @param {Choice[]} choices @param {string} chosen */
    const chooser = (part, choices, chosen) => menu(choices, chosen, (name) => {
      input[part] = name;
      this.rows.draw();
      /** @type {HTMLElement | null | undefined} */ (
        this.rows.places.get(input)?.querySelector(`[data-key=${part}]`))?.focus();
      this.context.changed();
    }, { "aria-label": `${part} of ${label}`, "data-key": part });

    const name = textBox({ name: input.name }, "name", (typing) => {
      input.name = name.value;
      this.context.changed(typing);
    }, { "aria-label": `name of ${label}` });
    const distribution = chooser("distribution", this.kinds, input.distribution);
    distribution.title = this.kindOf(input).description ?? "";
    row.append(name, distribution);
    if (input.distribution === "readings") {
      row.append(box("readings", { class: "long", placeholder: "5.007  4.994  5.005" }));
    } else {
      /** @param {string[]} form */
      const widths = (form) => form.filter((key) => key !== "value" && key !== "dof");
      const [first, ...others] = widths(this.keysOf(input));
      const forms = this.kindOf(input).forms
        .map((form) => ({ name: form.join(), label: spoken(widths(form).join(", ")) }));
      const width = element("div", { class: "width" });
      if (first) width.append(chooser("form", forms, this.keysOf(input).join()), box(first));
      width.append(...others.map((key) =>
        element("label", {}, element("span", {}, spoken(key)), box(key))));
      row.append(box("value"), width,
        box("dof", { placeholder: this.keysOf(input).includes("dof") ? "" : "∞" }));
    }
    row.append(box("unit"), element("div", { class: "sketch" }));
  }

  /**
   * Cells from a spreadsheet: a name, a value, u and a unit; or any keys, under their headings.
   * @param {string} text
   */
  readCells(text) {
    if (!text.includes("\t")) return null;
    const lines = text.split(/\r?\n/).filter((line) => line.trim())
      .map((line) => line.split("\t").map((cell) => cell.trim()));
    const known = new Set(["distribution", "dof", "unit", ...this.kinds.flatMap((kind) =>
      kind.forms.flat())]);
    /** @param {string} heading */
    const keyOf = (heading) => {
      const key = heading.replace(/[ -]/g, "_").replace("ν", "dof");
      return known.has(key) ? key : key.toLowerCase();
    };
    const headed = lines[0]?.slice(1).some((cell) => known.has(keyOf(cell)));
    const keys = headed ? (lines.shift() ?? []).slice(1).map(keyOf) : ["value", "u", "unit"];
    const inputs = lines.map(([name, ...cells]) => {
      const { distribution, ...fields } = Object.fromEntries(
        cells.map((cell, i) => [keys[i] || `column ${i + 2}`, cell]).filter(([, cell]) => cell));
      const implied = fields.readings ? "readings" : fields.dof ? "student" : "";
      return newInput(name, distribution?.toLowerCase() ?? implied, fields);
    });
    clearFaults(this.rows.element, "paste");
    for (const input of inputs) {
      const stray = Object.keys(input.fields).find((key) => !this.allKeysOf(input).includes(key));
      if (stray === undefined) continue;
      showFault(this.rows.actions, {
        message: `Nothing was pasted: '${input.name}' has no place for its '${stray}'. ` +
          `Headings may be name, ${[...known].join(", ")}.`,
      }, "paste");
      return [];
    }
    return inputs;
  }

  /** @param {InputState} input */
  spelled(input) {
    const { distribution, fields } = input;
    const isPlainNumber = distribution === "constant" && !fields.unit?.trim();
    if (isPlainNumber) return toml.number(fields.value ?? "");
    const entries = this.allKeysOf(input).filter((key) => fields[key]?.trim()).map((key) => {
      const typed = fields[key].trim();
      if (key === "unit") return [key, toml.text(typed)];
      // A comma without a space may be a decimal mark, and is left for the library to refuse.
      if (key === "readings") return [key, toml.list(typed.split(/,?\s+|;\s*/).map(toml.number))];
      return [key, toml.number(typed)];
    });
    if (distribution === "readings") return toml.inline(entries);
    if (distribution === "constant") return toml.inline([...entries, ["u", "0"]]);
    return toml.inline([["distribution", toml.text(distribution || this.kinds[0].name)],
      ...entries]);
  }

  /** The rows that are in use, each with its line of the scenario. */
  entries() {
    return this.inputs.filter((input) => !isBlank(input)).map((input) => ({
      name: input.name.trim(),
      value: this.spelled(input),
      // One that is still being begun has nothing to draw, and nothing to be told.
      drawn: input.distribution !== "constant" && Object.values(input.fields).some(Boolean),
      place: /** @type {HTMLElement} */ (this.rows.places.get(input)),
    }));
  }

  sketch() {
    this.sketches.draw(this.rows.list, this.entries().filter(({ drawn }) => drawn));
  }
}
