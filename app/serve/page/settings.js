// Labelled fields, each of which stands for one key of a scenario.

import { checkBox, element, field, folded, menu, textBox } from "./dom.js";
import * as toml from "./toml.js";

export class Settings {
  /** @param {Typed} typed @param {(typing?: boolean) => void} changed */
  constructor(typed, changed) {
    this.typed = typed;
    this.changed = changed;
    /** @type {Map<string, {place: HTMLElement, spell: (typed: string) => string}>} */
    this.fields = new Map();
  }

  /**
   * @param {string} key @param {string} label @param {HTMLElement} control
   * @param {(typed: string) => string} spell
   */
  add(key, label, control, spell) {
    const place = field(label, control);
    this.fields.set(key, { place, spell });
    return place;
  }

  /** @param {string} key @param {string} label */
  text(key, label, placeholder = "", spell = toml.text) {
    return this.add(key, label, textBox(this.typed, key, this.changed, { placeholder }), spell);
  }

  /** @param {string} key @param {string} label */
  number(key, label, placeholder = "") {
    return this.text(key, label, placeholder, toml.number);
  }

  /**
   * The first choice is the library's default.
   * @param {string} key @param {string} label @param {Choice[]} choices
   */
  choice(key, label, choices) {
    const select = menu(choices, this.typed[key], (name) => {
      this.typed[key] = name;
      this.changed();
    }, { "data-key": key });
    return this.add(key, label, select, toml.text);
  }

  /** @param {string} key @param {string} label */
  flag(key, label) {
    const box = checkBox(Boolean(this.typed[key]), (ticked) => {
      this.typed[key] = ticked ? "true" : "";
      this.changed();
    }, { "data-key": key });
    return this.add(key, label, box, String);
  }

  /** Those that are filled in, as keys and TOML values. */
  entries() {
    return [...this.fields].filter(([key]) => this.typed[key]?.trim())
      .map(([key, { spell }]) => [key, spell(this.typed[key].trim())]);
  }

  /** @param {toml.Scenario} scenario */
  write(scenario) {
    for (const [key, value] of this.entries()) {
      scenario.set(key, value, this.fields.get(key)?.place);
    }
  }
}

/**
 * Folded, unless one of the fields is in use: nothing that changes a figure stays out of sight.
 * @param {string} summary @param {Typed} typed @param {HTMLElement[]} fields
 */
export function foldedFields(summary, typed, ...fields) {
  const details = folded(summary, false, ...fields);
  details.open = [...details.querySelectorAll("[data-key]")]
    .some((control) => typed[control.getAttribute("data-key") ?? ""]);
  return details;
}

/** A value and its u, which are asked for while a menu stands at "given". */
export class GivenValue {
  /**
   * @param {Typed} typed @param {string} label
   * @param {HTMLElement} menuField @param {Context} context
   */
  constructor(typed, label, menuField, context) {
    const select = /** @type {HTMLSelectElement} */ (menuField.querySelector("select"));
    this.settings = new Settings(typed, context.changed);
    this.element = element("div", {},
      this.settings.number("value", label), this.settings.number("u", "Its standard uncertainty"));
    const follow = () => {
      this.element.hidden = select.value !== "given";
    };
    select.addEventListener("change", follow);
    follow();
  }

  /** @param {toml.Scenario} scenario @param {string} key */
  write(scenario, key) {
    const entries = this.element.hidden ? [] : this.settings.entries();
    if (entries.length > 0) scenario.set(key, toml.inline(entries), this.element);
  }
}

/** The title and [run], which every kind of scenario has. */
export class RunSettings {
  /** @param {Typed} typed @param {Context} context */
  constructor(typed, context) {
    this.heading = new Settings(typed, context.changed);
    this.run = new Settings(typed, context.changed);
    this.element = foldedFields("Title and simulation", typed,
      this.heading.text("title", "Title"),
      this.run.number("coverage", "Coverage probability", "0.95"),
      this.run.number("trials", "Trials", "until the figures are stable"),
      this.run.number("seed", "Seed", "1"));
  }

  /** @param {(scenario: toml.Scenario) => void} writeBody */
  scenario(writeBody) {
    const scenario = new toml.Scenario();
    this.heading.write(scenario);
    writeBody(scenario);
    if (this.run.entries().length > 0) scenario.open("[run]");
    this.run.write(scenario);
    return scenario;
  }
}
