// Errors, shown at their place in a form.

import { inPageWords } from "./advice.js";
import { element } from "./dom.js";

/**
 * Without the line of a scenario that the user of a form never sees.
 * @param {Fault} fault
 */
export function plainMessage(fault) {
  return inPageWords(fault.message.replace(/^scenario\.toml(:\d+)*: /, ""));
}

/**
 * Puts the message under `place`, and marks the control of the fault's key.
 * @param {HTMLElement} place @param {Fault} fault @param {string} source of the fault
 */
export function showFault(place, fault, source = "evaluation") {
  place.append(element("p", { class: "fault", "data-source": source }, plainMessage(fault)));
  for (let at = place.closest("details"); at; at = at.parentElement?.closest("details") ?? null) {
    at.open = true;
  }
  const controls = [.../** @type {NodeListOf<HTMLElement>} */ (
    place.querySelectorAll("input, select, textarea"))];
  const key = (fault.key ?? "").split(".").pop()?.replace(/\[\d+\]$/, "");
  const named = controls.find((control) => control.dataset.key === key) ??
    controls.find((control) => "main" in control.dataset) ??
    (controls.length === 1 ? controls[0] : null);
  named?.setAttribute("aria-invalid", "true");
  named?.setAttribute("data-source", source);
  const column = Number(/column (\d+) of the formula/.exec(fault.message)?.[1]);
  if (column && named instanceof HTMLInputElement && named !== document.activeElement) {
    named.setSelectionRange(column - 1, column - 1);
  }
  return named ?? controls[0] ?? null;
}

/** @param {HTMLElement} root @param {string} source */
export function clearFaults(root, source = "evaluation") {
  for (const marked of root.querySelectorAll(`[data-source=${source}]`)) {
    if (marked.classList.contains("fault")) marked.remove();
    marked.removeAttribute("aria-invalid");
    marked.removeAttribute("data-source");
  }
}
