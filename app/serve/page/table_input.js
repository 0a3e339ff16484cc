// One table of results: pasted or dropped, read by the server, and shown with its roles.

import { unfoldAdvised } from "./advice.js";
import { Latest, base64, call, messageOf, settled } from "./api.js";
import { button, element, redraw } from "./dom.js";
import { fileChooser } from "./files.js";
import { Settings, foldedFields } from "./settings.js";
import { drawTable } from "./table_view.js";
import * as toml from "./toml.js";

const PLACEHOLDER = "Paste cells from a spreadsheet, with their headings,\n" +
  "or drop a file here. For example:\nlab\tvalue\tu\nNorth\t10.2\t0.4\nEast\t9.6\t0.5";

const ROLES_OF_SEVERAL = ["ignore", "point", "reading"];

/** @returns {TableState} */
export function emptyTable(text = "") {
  return { text, file: null, roles: {}, reading: {} };
}

/** @param {string[]} names */
function orDetected(...names) {
  return [{ name: "", label: "detect" }, ...names.map((name) => ({ name, label: name }))];
}

/** @param {string} typed */
function rowList(typed) {
  return toml.list(typed.split(",").map((row) => row.trim()).filter(Boolean).map(toml.text));
}

export class TableInput {
  /**
   * @param {TableState} state @param {string} stem of the name that pasted cells get as a file
   * @param {Context} context @param {() => void} onRead
   */
  constructor(state, stem, context, onRead) {
    this.state = state;
    this.stem = stem;
    this.context = context;
    this.onRead = onRead;
    /** @type {TableView | null} */
    this.view = null;
    this.reading = false;
    this.latest = new Latest();

    this.box = element("textarea",
      { placeholder: PLACEHOLDER, spellcheck: "false", "aria-label": `Cells of ${stem}` });
    this.box.addEventListener("input", (event) => {
      state.text = this.box.value;
      this.read(/** @type {InputEvent} */ (event).inputType !== "insertFromPaste");
    });
    // A k, or a line to skip, was meant for the table that is being pasted over.
    this.box.addEventListener("paste", () => {
      const { value, selectionStart, selectionEnd } = this.box;
      if ((value.slice(0, selectionStart) + value.slice(selectionEnd)).trim()) return;
      state.reading = {};
      this.settings = this.drawOptions();
    });
    this.fileName = element("p", { class: "file" });
    this.drawn = element("div");
    this.options = element("div");
    this.settings = this.drawOptions();
    this.clear = button("Clear", () => this.replace(null), { class: "plain" });
    this.reset = button("Detect the roles again", () => {
      state.roles = {};
      this.read();
    }, { class: "plain" });
    this.element = element("div", { class: "table-input" });
    const chooser = fileChooser(this.element, "Choose a file…", false, async ([file]) => {
      this.replace({ name: file.name, bytes: base64(await file.arrayBuffer()) });
    });
    this.element.append(this.box, this.fileName,
      element("div", { class: "actions" }, chooser, this.clear, this.reset),
      this.drawn, this.options);
    this.box.value = state.text;
  }

  drawOptions() {
    const settings = new Settings(this.state.reading, (typing) => this.read(typing));
    this.options.replaceChildren(foldedFields("How the table is read", this.state.reading,
      settings.number("k", "Coverage factor k", "of U, if the table has none"),
      settings.choice("decimal", "Decimal mark", orDetected("point", "comma")),
      settings.choice("dates", "Order of dates",
        orDetected("day-first", "month-first", "year-first")),
      settings.text("skip_rows", "Rows to skip", "lines or names: 3, 7-9", rowList),
      settings.text("keep_rows", "Rows to keep", "that look like summaries", rowList),
      settings.text("sheet", "Sheet of a workbook", "detect"),
      settings.text("encoding", "Encoding", "detect")));
    return settings;
  }

  /** @param {TableState["file"]} file */
  replace(file) {
    Object.assign(this.state, emptyTable(), { file });
    this.box.value = "";
    this.settings = this.drawOptions();
    this.read();
    if (!file) this.box.focus();
  }

  get empty() {
    return !this.state.file && this.state.text.trim() === "";
  }

  get labs() {
    return this.view?.labs ?? [];
  }

  /**
   * Writes the file, and the keys that say how it is read.
   * @param {toml.Scenario} scenario
   */
  write(scenario) {
    const { text, file, roles, published } = this.state;
    const name = toml.text(scenario.attach(file?.name ?? `${this.stem}.txt`,
      file?.bytes ?? base64(text), this.drawn));
    /** @type {Map<string, string[]>} */
    const columns = new Map();
    for (const [number, { role }] of Object.entries(roles)) {
      columns.set(role, [...columns.get(role) ?? [], number]);
    }
    const entries = [...columns].map(([role, numbers]) =>
      [role, numbers.length === 1 ? numbers[0] : toml.list(numbers)]);
    const named = entries.length > 0 ? [["columns", toml.inline(entries)]] : [];
    if (published) {
      const source = [["file", name], ...named, ...this.settings.entries()];
      scenario.set("published", toml.inline(source), this.drawn);
      return;
    }
    for (const [key, value] of [["results", name], ...named]) scenario.set(key, value, this.drawn);
    this.settings.write(scenario);
  }

  /** @param {AbortSignal} signal @returns {Promise<TableView>} */
  async ask(signal) {
    const scenario = new toml.Scenario();
    this.write(scenario);
    /** @type {TableView} */
    const view = await call("table", scenario.request(), signal).catch((error) => ({
      columns: [], cells: [], labs: [], doubts: [],
      error: { line: 0, column: 0, text: messageOf(error) },
    }));
    // The roles that were chosen for one table must not pass to another that is pasted over it.
    const outdated = Object.entries(this.state.roles).some(([number, { heading }]) =>
      view.columns.find((column) => String(column.number) === number)?.heading !== heading);
    if (signal.aborted || view.columns.length === 0 || !outdated) return view;
    this.state.roles = {};
    return this.ask(signal);
  }

  async read(typing = false) {
    const signal = this.latest.next();
    this.reading = true;
    this.drawSource();
    this.context.changed();
    if (!await settled(signal, typing)) return;
    const view = this.empty ? null : await this.ask(signal);
    if (!signal.aborted) this.show(view);
  }

  drawSource() {
    const { file, roles } = this.state;
    this.box.hidden = file !== null;
    this.box.rows = this.empty ? 6 : 4;
    this.fileName.hidden = file === null;
    this.fileName.textContent = file?.name ?? "";
    this.clear.hidden = this.options.hidden = this.empty;
    this.reset.hidden = Object.keys(roles).length === 0;
  }

  /** @param {TableView | null} view */
  show(view) {
    this.view = view;
    this.reading = false;
    const { roles, published } = this.state;
    const offered = this.context.catalogue[published ? "published_roles" : "roles"];
    const scrolled = this.drawn.firstElementChild?.scrollLeft ?? 0;
    redraw(this.drawn, ...view ? drawTable(view, offered, roles,
      ({ number, heading }, role) => {
        for (const [other, chosen] of Object.entries(roles)) {
          if (chosen.role === role && !ROLES_OF_SEVERAL.includes(role)) delete roles[other];
        }
        if (role) roles[number] = { role, heading };
        this.read();
      }) : []);
    this.drawn.firstElementChild?.scrollTo(scrolled, 0);
    this.drawSource();
    unfoldAdvised(this.options, view?.error?.text ?? "");
    this.onRead();
    this.context.changed();
  }
}
