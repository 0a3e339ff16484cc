// A link: the CIPM comparison, one or more regional ones, and the laboratories in both.

import { ComparisonForm, emptyComparison, obstacle } from "./comparison.js";
import { button, element, field, folded, hint, labTicks, menu, textBox } from "./dom.js";
import { GivenValue, RunSettings, Settings, foldedFields } from "./settings.js";
import * as toml from "./toml.js";

/** @param {Typed} settings @returns {LinkState} */
export function emptyLink(cipm = emptyComparison(), regional = emptyComparison(), settings = {}) {
  return { cipm, regional: [regional], settings, correlations: {}, leftOut: [] };
}

/** @implements {Task} */
export class LinkTask {
  /** @param {LinkState} state @param {Context} context */
  constructor(state, context) {
    this.state = state;
    this.context = context;
    this.scenario = new toml.Scenario();
    this.run = new RunSettings(state.settings, context);
    const settings = this.settings = new Settings(state.settings, context.changed);
    this.ticks = element("div", { class: "ticks" });
    this.labs = element("fieldset", {}, element("legend", {}, "Linking laboratories"), this.ticks);
    this.r = field("Correlation r", textBox(state.settings, "lab_correlation", context.changed,
      { placeholder: "0 to 1" }));
    this.eachR = element("div");
    const method = settings.choice("method", "Method", context.catalogue.link_methods);
    this.given = new GivenValue(state.settings, "Given link ℓ", method, context);
    this.choices = element("div", { class: "link", hidden: "" },
      element("h2", {}, "The link"), this.labs, this.r,
      hint("Between a laboratory's errors in the two comparisons: " +
        "the more of its error is systematic, the nearer r is to 1."),
      folded("An r for each laboratory", Object.values(state.correlations).some(Boolean),
        this.eachR),
      foldedFields("More settings", state.settings,
        method, this.given.element,
        settings.choice("form", "Form", context.catalogue.link_forms),
        settings.flag("external_uncertainty", "Widen u by the Birge ratio"),
        settings.flag("keep_cipm_doe", "Linking laboratories keep their CIPM DoE")),
      this.run.element);

    this.cipm = this.card(state.cipm, "CIPM comparison", "cipm");
    this.kcrv = new Settings(state.cipm.settings, context.changed);
    this.cipm.heading.after(this.cipmChoices());
    /** @type {ReturnType<LinkTask["card"]>[]} */
    this.regional = [];
    this.cards = element("div");
    for (const regional of state.regional) this.addRegional(regional);
    const add = button("Add a regional comparison", () => {
      state.regional.push(emptyComparison());
      this.addRegional(state.regional[state.regional.length - 1]).form.table.box.focus();
    });
    this.element = element("div", {}, this.cipm.element, this.cards,
      element("div", { class: "actions" }, add), this.choices);
  }

  /** The CIPM comparison may be known only by what was published. */
  cipmChoices() {
    const { table } = this.state.cipm;
    const published = element("div", {},
      this.kcrv.number("reference_u", "u of the KCRV", "standard uncertainty"),
      this.kcrv.number("reference_value", "KCRV", "only for a ratio"),
      hint("The table has lab, d, and u or U. The KCRV must be a weighted mean."));
    published.hidden = !table.published;
    const kinds = [{ name: "results", label: "results" },
      { name: "published", label: "published DoEs" }];
    const kind = menu(kinds, table.published ? "published" : "results", (name) => {
      Object.assign(table, { published: name === "published", roles: {} });
      published.hidden = !table.published;
      this.cipm.form.table.read();
    }, { "data-key": "published" });
    return element("div", {}, field("The table holds", kind), published);
  }

  /** @param {ComparisonState} state @param {string} title @param {string} stem */
  card(state, title, stem) {
    const form = new ComparisonForm(state, stem, this.context, () => this.drawLabs());
    const heading = element("h2", {}, title);
    const inUse = state.leftOut.length > 0 || Object.values(state.settings).some(Boolean);
    const evaluation = folded("Its reference value and exclusions", inUse, form.choices);
    const naming = new Settings(state.settings, this.context.changed);
    form.choices.append(naming.text("name", "Name in the report"));
    form.table.read();
    return {
      form,
      heading,
      naming,
      element: element("section", { class: "card" }, heading, form.table.element, evaluation),
    };
  }

  /** @param {ComparisonState} state */
  addRegional(state) {
    const number = this.regional.length + 1;
    const card = this.card(state, "Regional comparison",
      number === 1 ? "regional" : `regional-${number}`);
    if (number > 1) {
      card.heading.append(button("Remove", () => {
        this.state.regional.splice(this.state.regional.indexOf(state), 1);
        this.regional.splice(this.regional.indexOf(card), 1);
        card.element.remove();
        this.drawLabs();
        this.context.changed();
      }, { class: "plain" }));
    }
    this.regional.push(card);
    this.cards.append(card.element);
    return card;
  }

  get tables() {
    return [this.cipm, ...this.regional].map(({ form }) => form.table);
  }

  /** The names that the CIPM table shares with a regional one. */
  get common() {
    const [cipm, ...regional] = this.tables.map(({ labs }) => labs.map(({ name }) => name));
    return cipm.filter((name) => regional.some((names) => names.includes(name)));
  }

  drawLabs() {
    const { common, state, context } = this;
    this.choices.hidden = this.tables.filter(({ labs }) => labs.length > 0).length < 2;
    this.ticks.replaceChildren(...labTicks(common.map((name) => ({ name, included: true })),
      state.leftOut, () => context.changed()));
    if (common.length === 0) this.ticks.append(hint("No laboratory has one name in both tables."));
    this.eachR.replaceChildren(...common.map((name) => field(name,
      textBox(state.correlations, `r ${name}`, context.changed, { placeholder: "as above" }))));
  }

  /** @param {toml.Scenario} scenario */
  writeLink(scenario) {
    const { settings, correlations, leftOut } = this.state;
    scenario.open("[link]", this.r);
    const out = this.common.filter((name) => leftOut.includes(name));
    if (out.length > 0) scenario.set("leave_out", toml.list(out.map(toml.text)), this.labs);
    const shared = settings.lab_correlation?.trim();
    const own = this.common.filter((name) => !out.includes(name))
      .map((name) => [name, correlations[`r ${name}`]?.trim()]);
    if (own.some(([, r]) => r)) {
      const stated = own.filter(([, r]) => r || shared)
        .map(([name, r]) => [name, toml.number(r || shared)]);
      scenario.set("lab_correlation", toml.inline(stated), this.eachR);
    } else if (shared) {
      scenario.set("lab_correlation", toml.number(shared), this.r);
    }
    this.settings.write(scenario);
    this.given.write(scenario, "given");
  }

  request() {
    const waiting = obstacle(this.tables, "Paste each comparison's results, or drop their files");
    if (waiting !== undefined) return waiting;
    this.scenario = this.run.scenario((scenario) => {
      scenario.open("[cipm]", this.cipm.element);
      this.cipm.naming.write(scenario);
      this.cipm.form.write(scenario);
      if (this.state.cipm.table.published) this.kcrv.write(scenario);
      for (const card of this.regional) {
        scenario.open(this.regional.length > 1 ? "[[regional]]" : "[regional]", card.element);
        card.naming.write(scenario);
        card.form.write(scenario);
      }
      this.writeLink(scenario);
    });
    return this.scenario.request();
  }

  /** @param {Fault} fault */
  mark(fault) {
    return this.scenario.mark(fault);
  }
}
