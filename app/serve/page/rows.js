// A list of rows that can be added to and removed from.

import { button, element } from "./dom.js";

/** @template State */
export class Rows {
  /**
   * @param {State[]} states @param {Context} context
   * @param {{noun: string, heads: string[], empty: () => State,
   *   fill: (row: HTMLElement, state: State, label: string) => void}} kind
   */
  constructor(states, context, kind) {
    this.states = states;
    this.context = context;
    this.kind = kind;
    /** @type {Map<State, HTMLElement>} */
    this.places = new Map();
    this.list = element("div");
    this.heads = element("div", { class: "row heads", "aria-hidden": "true" },
      ...kind.heads.map((head) => element("span", {}, head)));
    const article = /^[aeiou]/.test(kind.noun) ? "an" : "a";
    this.adder = button(`Add ${article} ${kind.noun}`, () => {
      states.push(kind.empty());
      this.draw();
      this.focus(states.length - 1);
      context.changed();
    });
    this.actions = element("div", { class: "actions" }, this.adder);
    this.element = element("div", { class: `${kind.noun}s` }, this.heads, this.list, this.actions);
  }

  /** @param {number} index */
  focus(index) {
    (this.list.children[index]?.querySelector("input") ?? this.adder).focus();
  }

  draw() {
    this.heads.hidden = this.states.length === 0;
    this.places.clear();
    this.list.replaceChildren(...this.states.map((state, index) => {
      const label = `${this.kind.noun} ${index + 1}`;
      const row = element("div", { class: "row" });
      const place = element("div", { class: "entry" }, row);
      this.places.set(state, place);
      this.kind.fill(row, state, label);
      row.append(button("×", () => {
        this.states.splice(index, 1);
        this.draw();
        this.focus(index);
        this.context.changed();
      }, { class: "remove", "aria-label": `Remove ${label}`, title: "Remove" }));
      return place;
    }));
  }

  /**
   * Lets `read` turn pasted text into rows, which take the place of blank ones. It gives null for
   * text that belongs in the one field.
   * @param {(text: string) => State[] | null} read @param {(state: State) => boolean} isBlank
   */
  takePastes(read, isBlank) {
    this.list.addEventListener("paste", (event) => {
      if (/** @type {HTMLElement} */ (event.target).dataset.key === "readings") return;
      const pasted = read(event.clipboardData?.getData("text/plain") ?? "");
      if (!pasted) return;
      event.preventDefault();
      if (pasted.length === 0) return;
      const kept = this.states.filter((state) => !isBlank(state));
      this.states.splice(0, Infinity, ...kept, ...pasted);
      this.draw();
      this.focus(kept.length);
      this.context.changed();
    });
  }
}
