// The right-hand side: progress, the library's report, errors and downloads.

import { reword } from "./advice.js";
import { archive, base64, evaluate, messageOf } from "./api.js";
import { button, byId, element } from "./dom.js";
import { plainMessage } from "./faults.js";
import { save } from "./files.js";

/** @typedef {{request: JobRequest, outcome: Outcome}} Finished */

/** @type {[string, string, string, (finished: Finished) => Blob | Promise<Blob>][]} */
const DOWNLOADS = [
  ["Report", "report.html", "One page that needs no other file",
    ({ outcome }) => new Blob([outcome.html], { type: "text/html" })],
  ["Tables", "tables.zip", "Every table, as CSV",
    ({ outcome }) => archive(Object.fromEntries(
      Object.entries(outcome.tables).map(([name, csv]) => [`${name}.csv`, base64(csv)])))],
  ["JSON", "result.json", "The whole result",
    ({ outcome }) => new Blob([outcome.json], { type: "application/json" })],
  ["Scenario", "scenario.zip", "With its data: 'gumshoe run' gives the same figures from it",
    ({ request }) => archive({ ...request.files, [request.name]: base64(request.scenario) })],
];

export class Results {
  /** @param {{cancel: () => void, again: () => void}} actions */
  constructor({ cancel, again }) {
    /** @type {Finished | null} */
    this.finished = null;
    /** Of the report on show, if it is a draft. */
    this.draftTrials = "";
    this.report = byId("report");
    this.message = byId("message");
    this.progress = /** @type {HTMLProgressElement} */ (byId("progress"));
    byId("cancel").addEventListener("click", () => {
      cancel();
      if (this.report.classList.contains("stale")) this.report.replaceChildren();
      this.setState("cancelled", this.draftTrials ?
        `Cancelled. These figures are provisional, from ${this.draftTrials}.` : "Cancelled.");
      byId("again").focus();
    });
    byId("again").addEventListener("click", () => {
      again();
      byId("cancel").focus();
    });
    this.buttons = DOWNLOADS.map(([label, name, title, make]) => button(label, async () => {
      try {
        if (this.finished) save(name, await make(this.finished));
      } catch (error) {
        this.message.replaceChildren(element("p", { class: "fault" }, messageOf(error)));
      }
    }, { title }));
    byId("downloads").append(...this.buttons);
  }

  /** @param {"idle" | "running" | "done" | "failed" | "cancelled"} state @param {string} words */
  setState(state, words) {
    byId("toolbar").className = state;
    byId("status").textContent = words;
    byId("remaining").textContent = "";
    byId("cancel").hidden = this.progress.hidden = state !== "running";
    byId("again").hidden = state !== "cancelled" && state !== "failed";
    byId("downloads").hidden = state === "failed";
    for (const download of this.buttons) download.disabled = state !== "done";
  }

  /** The figures on show no longer belong to the input. */
  outdate() {
    this.draftTrials = "";
    this.report.classList.add("stale");
    if (byId("toolbar").className === "idle") return;
    this.progress.removeAttribute("value");
    this.setState("running", "Evaluating…");
  }

  /** @param {Node[]} children */
  invite(...children) {
    this.setState("idle", "");
    this.report.replaceChildren();
    this.message.replaceChildren(...children);
  }

  /** @param {string} html a whole report, in which the library has escaped the users' text */
  showReport(html) {
    /** @param {HTMLDetailsElement} details */
    const summary = (details) => details.firstElementChild?.textContent;
    const folds = () => [...this.report.querySelectorAll("details")];
    const opened = folds().filter(({ open }) => open).map(summary);
    // Its head holds a style sheet, which the page has and its policy would refuse.
    const body = new DOMParser().parseFromString(html.slice(html.indexOf("<body")), "text/html");
    this.report.replaceChildren(...body.body.childNodes);
    // The findings and warnings stand before the contents. The record below stays as it is.
    const parts = [...this.report.querySelectorAll(".findings, #report > p, nav")];
    reword(parts.slice(0, Math.max(1, parts.findIndex((part) => part.matches("nav")))));
    for (const details of folds()) details.open = opened.includes(summary(details));
    this.report.classList.remove("stale");
  }

  /** @param {Fault} fault @param {Task} [task] */
  fail(fault, task) {
    this.setState("failed", "Not evaluated.");
    this.report.replaceChildren();
    this.message.replaceChildren(
      element("p", { class: "fault", role: "alert" }, plainMessage(fault)));
    const control = task?.mark(fault);
    if (control) this.message.append(button("Go to its place", () => control.focus()));
  }

  /** @param {NonNullable<News["progress"]>} progress */
  showProgress({ name, done, total, seconds_left }) {
    this.progress.value = total > 0 ? done / total : 0;
    this.progress.title = name;
    byId("remaining").textContent = seconds_left >= 2 ? `${Math.round(seconds_left)} s` : "";
  }

  /** @param {JobRequest} request @param {Task} task @param {AbortSignal} signal */
  async run(request, task, signal) {
    this.message.replaceChildren();
    this.progress.removeAttribute("value");
    this.setState("running", "Evaluating…");
    await evaluate(request, signal, ({ draft, progress, outcome, error }) => {
      if (draft) {
        this.showReport(draft.html);
        this.draftTrials = `${draft.trials.toLocaleString("en").replace(/,/g, " ")} trials`;
        this.setState("running", `Provisional, from ${this.draftTrials}…`);
      }
      if (progress) this.showProgress(progress);
      if (error) this.fail(error, task);
      if (outcome) {
        this.finished = { request, outcome };
        this.showReport(outcome.html);
        this.setState("done", "Evaluated.");
      }
    }).catch((error) => {
      if (!signal.aborted) this.fail({ message: messageOf(error) });
    });
  }
}
