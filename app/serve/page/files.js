// Files that are chosen, dropped or saved.

import { button, element } from "./dom.js";

/**
 * Lets files be dropped on `target`, and gives a button that chooses them.
 * @param {HTMLElement} target @param {string} label @param {boolean} several
 * @param {(files: File[]) => void} take
 */
export function fileChooser(target, label, several, take) {
  const chooser = element("input", { type: "file", hidden: "" });
  chooser.multiple = several;
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) take([...chooser.files]);
    chooser.value = "";
  });
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    target.classList.add("dropping");
  });
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  });
  return element("span", {}, button(label, () => chooser.click()), chooser);
}

/** A file that misses its target would take the page's place. */
export function ignoreStrayDrops() {
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    window.addEventListener(type, (event) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    });
  }
}

/** @param {string} name @param {Blob} content */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
