// Any scenario as text, with its files: for all that the forms do not offer.

import { base64 } from "./api.js";
import { button, element, hint } from "./dom.js";
import { fileChooser } from "./files.js";

/** @returns {ScenarioState} */
export function emptyScenario() {
  return { name: "scenario.toml", text: "", files: {} };
}

/**
 * In the encodings that the command reads a scenario in.
 * @param {ArrayBuffer} bytes
 */
function decoded(bytes) {
  const first = new Uint8Array(bytes)[0];
  const encoding = first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (_) {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @param {ScenarioState} state @param {Context} context @returns {Task} */
export function scenarioTask(state, context) {
  const box = element("textarea", {
    spellcheck: "false",
    "aria-label": "The scenario",
    placeholder: "Write a scenario in TOML, or drop one here with its tables.",
  });
  const gutter = element("div", { class: "gutter", "aria-hidden": "true" });
  const editor = element("div", {}, element("div", { class: "editor" }, gutter, box));
  const files = element("div");
  const root = element("div");

  function drawGutter() {
    gutter.replaceChildren();
    state.text.split("\n").forEach((_, i) => gutter.append(element("div", {}, String(i + 1))));
    gutter.scrollTop = box.scrollTop;
  }

  function drawFiles() {
    files.replaceChildren(...Object.keys(state.files).map((name) => element("div", {}, name,
      button("×", () => {
        delete state.files[name];
        drawFiles();
        context.changed();
      }, { class: "remove", "aria-label": `Remove ${name}`, title: "Remove" }))));
  }

  /** @param {File[]} chosen */
  async function take(chosen) {
    const folder = state.name.slice(0, state.name.lastIndexOf("/") + 1);
    const contents = await Promise.all(chosen.map((file) => file.arrayBuffer()));
    chosen.forEach(({ name }, i) => {
      if (name.endsWith(".toml")) state.text = box.value = decoded(contents[i]);
      else state.files[folder + name] = base64(contents[i]);
    });
    drawGutter();
    drawFiles();
    context.changed();
  }

  box.value = state.text;
  box.addEventListener("scroll", () => gutter.scrollTo(0, box.scrollTop));
  box.addEventListener("input", () => {
    state.text = box.value;
    drawGutter();
    context.changed(true);
  });
  drawGutter();
  drawFiles();
  root.append(element("h2", {}, "Scenario"), editor, element("h2", {}, "Its files"), files,
    element("div", { class: "actions" }, fileChooser(root, "Add files…", true, take)),
    hint("A scenario can read these files, and no others."));
  return {
    element: root,
    request() {
      gutter.querySelector(".refused")?.classList.remove("refused");
      if (!state.text.trim()) return "Write a scenario, or drop one with its tables";
      return { name: state.name, scenario: state.text, files: { ...state.files } };
    },
    mark({ message, file, line }) {
      if (file !== state.name || !line) return null;
      editor.append(element("p", { class: "fault", "data-source": "evaluation" }, message));
      const number = /** @type {HTMLElement | undefined} */ (gutter.children[line - 1]);
      number?.classList.add("refused");
      if (document.activeElement !== box) {
        const start = state.text.split("\n", line - 1).reduce((n, each) => n + each.length + 1, 0);
        box.setSelectionRange(start, start);
        box.scrollTop = (line - 4) * (number?.offsetHeight ?? 0);
      }
      return box;
    },
  };
}
