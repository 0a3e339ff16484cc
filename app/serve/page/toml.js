// Writes a form as a scenario. What was typed is passed on: the library judges it.

import { showFault } from "./faults.js";

/** @param {string} words */
export function text(words) {
  // Through UTF-8, which mends half a surrogate pair; TOML has no escape for one.
  const whole = new TextDecoder().decode(new TextEncoder().encode(words));
  return JSON.stringify(whole).replace(/\u007f/g, "\\u007f");
}

/**
 * A number in TOML's spelling, with the digits that were typed; anything else as text.
 * @param {string} typed
 */
export function number(typed) {
  const plain = typed.trim().replace(/−/g, "-");
  if (plain === "∞" || plain === "inf") return "inf";
  const parts = /^([+-]?)(?=\.?\d)0*(\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/.exec(plain);
  if (!parts) return text(typed.trim());
  const [, sign, whole, fraction, exponent] = parts;
  return `${sign}${whole || "0"}${fraction ? `.${fraction}` : ""}${exponent ?? ""}`;
}

/** @param {string} name */
export function key(name) {
  return /^[A-Za-z0-9_-]+$/.test(name) ? name : text(name);
}

/** @param {string[]} values */
export function list(values) {
  return `[${values.join(", ")}]`;
}

/** @param {string[][]} entries each a name and its value */
export function inline(entries) {
  return `{ ${entries.map(([name, value]) => `${key(name)} = ${value}`).join(", ")} }`;
}

/** A scenario's text and files, and the place in the form that each line came from. */
export class Scenario {
  constructor() {
    /** @type {string[]} */
    this.lines = [];
    /** @type {Map<number, HTMLElement>} */
    this.places = new Map();
    /** @type {Record<string, string>} */
    this.files = Object.create(null);
    /** @type {Map<string, HTMLElement>} */
    this.filePlaces = new Map();
  }

  /** @param {string} line @param {HTMLElement} [place] */
  add(line, place) {
    this.lines.push(line);
    if (place) this.places.set(this.lines.length, place);
  }

  /** @param {string} heading such as "[run]" @param {HTMLElement} [place] */
  open(heading, place) {
    if (this.lines.length > 0) this.add("");
    this.add(heading, place);
  }

  /** @param {string} name @param {string} value as TOML @param {HTMLElement} [place] */
  set(name, value, place) {
    this.add(`${key(name)} = ${value}`, place);
  }

  /**
   * Adds a file, and gives a name for it that no other has.
   * @param {string} wanted @param {string} bytes @param {HTMLElement} place
   */
  attach(wanted, bytes, place) {
    let name = wanted;
    for (let copy = 2; name in this.files || name === "scenario.toml"; copy++) {
      name = `${copy}-${wanted}`;
    }
    this.files[name] = bytes;
    this.filePlaces.set(name, place);
    return name;
  }

  /** @returns {JobRequest} */
  request() {
    return { name: "scenario.toml", scenario: `${this.lines.join("\n")}\n`, files: this.files };
  }

  /** @param {Fault} fault */
  mark(fault) {
    const place = fault.file === "scenario.toml" ?
      this.places.get(fault.line ?? 0) : this.filePlaces.get(fault.file ?? "");
    return place ? showFault(place, fault) : null;
  }
}
