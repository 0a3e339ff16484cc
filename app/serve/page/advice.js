// The library's advice names the command's flags. Here they become the page's own controls.

const FLAG = /--([a-z][a-z-]*)/g;

/**
 * The field in the open form that stands for a flag, looked for within `root`.
 * @param {ParentNode} root @param {string} flag without its dashes
 */
function fieldOf(root, flag) {
  return root.querySelector(`.field [data-key=${flag.replace(/-/g, "_")}]`)?.closest("label");
}

/** @param {string} text */
export function inPageWords(text) {
  const form = document.getElementById("form");
  if (!form?.querySelector(".field")) return text;
  return text
    .replace(/ \(the key '\w+'\)/g, "")
    .replace(/(\w) (?=--column \w+=\d+)/g, (all, last) => /\d/.test(last) ? `${last}, ` : all)
    .replace(/--column (\w+)=(\d+)/g, "the role “$1” for column $2")
    .replace(FLAG, (all, flag) => {
      if (flag === "csv") return "the download “Tables”";
      const label = fieldOf(form, flag)?.firstChild?.textContent;
      return label ? `“${label}”` : all;
    });
}

/**
 * Rewords each text within the elements.
 * @param {Iterable<Element>} elements
 */
export function reword(elements) {
  for (const each of elements) {
    for (const node of each.childNodes) {
      if (node instanceof Text) node.data = inPageWords(node.data);
      if (node instanceof Element) reword([node]);
    }
  }
}

/**
 * Unfolds the fields within `root` that `text` advises.
 * @param {HTMLElement} root @param {string} text
 */
export function unfoldAdvised(root, text) {
  for (const [, flag] of text.matchAll(FLAG)) {
    fieldOf(root, flag)?.closest("details")?.setAttribute("open", "");
  }
}
