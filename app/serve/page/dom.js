// Elements and form fields. Text becomes text nodes, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} label @param {() => void} action @param {Record<string, string>} attributes */
export function button(label, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", action);
  return made;
}

/** @param {string} text */
export function hint(text) {
  return element("p", { class: "hint" }, text);
}

/** @param {string} summary @param {boolean} open @param {Node[]} children */
export function folded(summary, open, ...children) {
  const details = element("details", {}, element("summary", {}, summary), ...children);
  details.open = open;
  return details;
}

/**
 * A text box that keeps `typed[key]` up to date.
 * @param {Typed} typed @param {string} key @param {(typing: boolean) => void} changed
 * @param {Record<string, string>} attributes
 */
export function textBox(typed, key, changed, attributes = {}) {
  const box = element("input", {
    type: "text", "data-key": key, autocomplete: "off", spellcheck: "false", ...attributes,
  });
  box.value = typed[key] ?? "";
  box.addEventListener("input", () => {
    typed[key] = box.value;
    changed(true);
  });
  return box;
}

/**
 * A `chosen` name that is no choice is shown all the same, since it is what will be sent.
 * @param {HTMLSelectElement} select @param {Choice[]} choices @param {string | undefined} chosen
 */
export function setChoices(select, choices, chosen) {
  select.replaceChildren(...choices.map(({ name, label }) => new Option(label, name)));
  if (!chosen) return;
  if (!choices.some(({ name }) => name === chosen)) select.add(new Option(chosen, chosen));
  select.value = chosen;
}

/**
 * @param {Choice[]} choices @param {string | undefined} chosen
 * @param {(name: string) => void} choose @param {Record<string, string>} attributes
 */
export function menu(choices, chosen, choose, attributes = {}) {
  const select = element("select", attributes);
  setChoices(select, choices, chosen);
  select.addEventListener("change", () => choose(select.value));
  return select;
}

/**
 * @param {boolean} ticked @param {(ticked: boolean) => void} choose
 * @param {Record<string, string>} attributes
 */
export function checkBox(ticked, choose, attributes = {}) {
  const box = element("input", { type: "checkbox", ...attributes });
  box.checked = ticked;
  box.addEventListener("change", () => choose(box.checked));
  return box;
}

/** @param {string} label @param {HTMLElement} control */
export function field(label, control) {
  return element("div", { class: "field" }, element("label", {}, label, control));
}

/**
 * A tick for each laboratory; `leftOut` holds those without one.
 * @param {{name: string, included: boolean}[]} labs
 * @param {string[]} leftOut @param {() => void} changed
 */
export function labTicks(labs, leftOut, changed) {
  return labs.map(({ name, included }) => {
    const box = checkBox(included && !leftOut.includes(name), (ticked) => {
      if (ticked) leftOut.splice(leftOut.indexOf(name), 1);
      else leftOut.push(name);
      changed();
    }, { value: name });
    box.disabled = !included;
    const title = included ? "" : "The table itself leaves it out";
    return element("label", { title }, box, element("span", {}, name));
  });
}

/**
 * Replaces the children, and gives the focus to the new control with the name of the one that had
 * it.
 * @param {HTMLElement} parent @param {Node[]} children
 */
export function redraw(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const name = focused?.getAttribute("aria-label");
  parent.replaceChildren(...children);
  for (const control of name ? parent.querySelectorAll("[aria-label]") : []) {
    if (control.getAttribute("aria-label") === name && control instanceof HTMLElement) {
      control.focus();
    }
  }
}
