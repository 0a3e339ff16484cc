// Draws a table as the library understood it.

import { element, folded, hint, menu } from "./dom.js";
import { plainMessage } from "./faults.js";

const MOST_DOUBTS = 8;

/**
 * A doubt on a line or a column alone covers all of it.
 * @param {Doubt} doubt @param {number} line @param {number} column
 */
function covers(doubt, line, column) {
  if (doubt.line === 0) return doubt.column === column && line === 0;
  return doubt.line === line && (doubt.column === 0 || doubt.column === column);
}

/**
 * Without the file's name, as it stands under its table.
 * @param {Doubt} doubt
 */
function worded({ text }) {
  return plainMessage({ message: text }).replace(/^[^:]+:(\d+): /, "Line $1: ");
}

/** @param {HTMLElement} cell @param {TableView} view @param {number} line @param {number} column */
function marked(cell, view, line, column) {
  const refusal = view.error && covers(view.error, line, column) ? view.error : null;
  const doubt = refusal ?? view.doubts.find((each) => covers(each, line, column));
  if (doubt) {
    cell.classList.add(refusal ? "refused" : "doubtful");
    cell.title = worded(doubt);
  }
  return cell;
}

/** @param {string} label @param {Node[]} header @param {Node[][]} rows */
function scrollingTable(label, header, rows) {
  return element("div", { class: "cells", tabindex: "0", role: "group", "aria-label": label },
    element("table", {},
      element("thead", {}, element("tr", {}, ...header)),
      element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row)))));
}

/**
 * @param {TableView} view @param {Choice[]} roles @param {TableState["roles"]} chosen
 * @param {(column: TableView["columns"][0], role: string) => void} choose
 */
function cellsWithRoles(view, roles, chosen, choose) {
  // The short name comes first, since a narrow column shows little more.
  const named = roles.map(({ name, label }) =>
    ({ name, label: label.startsWith(name) ? label : `${name} · ${label}` }));
  const header = view.columns.map((column) => {
    const role = chosen[column.number]?.role ?? column.role;
    const choices = role ? named : [{ name: "", label: "unused" }, ...named];
    const select = menu(choices, role, (name) => choose(column, name),
      { "aria-label": `Role of column ${column.number}` });
    const cell = element("th", { scope: "col" }, element("span", {}, column.heading), select);
    return marked(cell, view, 0, column.number);
  });
  const rows = view.cells.map(({ line, cells }) => [
    element("td", { class: "line" }, String(line)),
    ...view.columns.map(({ number, role }, index) => {
      const unused = !view.error && (role === "" || role === "ignore");
      const cell = element("td", unused ? { class: "unused" } : {}, cells[index] ?? "");
      return marked(cell, view, line, number);
    }),
  ]);
  return scrollingTable("The table's cells", [element("td"), ...header], rows);
}

/** @param {TableView} view */
function figuresRead({ understood, summary, notes }) {
  const header = understood.header.map((name) => element("th", { scope: "col" }, name));
  const rows = understood.rows.map((row) => row.map((cell) => element("td", {}, cell)));
  return folded(`Read as ${summary}`, false,
    scrollingTable("The figures that were read", header, rows), ...notes.map(hint));
}

/**
 * @param {TableView} view @param {Choice[]} roles @param {TableState["roles"]} chosen
 * @param {(column: TableView["columns"][0], role: string) => void} choose
 */
export function drawTable(view, roles, chosen, choose) {
  /** @type {HTMLElement[]} */
  const parts = [];
  if (view.columns.length > 0) parts.push(cellsWithRoles(view, roles, chosen, choose));
  if (view.more_lines > 0) parts.push(hint(`${view.more_lines} more lines are not shown.`));
  if (view.error) parts.push(element("p", { class: "fault" }, worded(view.error)));
  const doubts = view.doubts.map((doubt) => element("p", { class: "doubt" }, worded(doubt)));
  parts.push(...doubts.slice(0, MOST_DOUBTS));
  if (doubts.length > MOST_DOUBTS) {
    parts.push(folded(`${doubts.length - MOST_DOUBTS} more`, false, ...doubts.slice(MOST_DOUBTS)));
  }
  if (!view.error) parts.push(figuresRead(view));
  return parts;
}
