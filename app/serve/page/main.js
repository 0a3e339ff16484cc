// Joins the tasks, the examples and the results.

import { Latest, call, messageOf, settled } from "./api.js";
import { comparisonTask, emptyComparison } from "./comparison.js";
import { button, byId, element, hint } from "./dom.js";
import { exampleList } from "./examples.js";
import { clearFaults } from "./faults.js";
import { ignoreStrayDrops } from "./files.js";
import { LinkTask, emptyLink } from "./link.js";
import { emptyModel, modelTask } from "./model.js";
import { Results } from "./results.js";
import { emptyScenario, scenarioTask } from "./scenario.js";
import { keep, recall } from "./store.js";

/** @type {Record<TaskName, string>} */
const TABS = { comparison: "Comparison", link: "Link", model: "Model", scenario: "Scenario" };
const NAMES = /** @type {TaskName[]} */ (Object.keys(TABS));

/** @returns {TaskStates} */
function emptyTasks() {
  return {
    comparison: emptyComparison(),
    link: emptyLink(),
    model: emptyModel(),
    scenario: emptyScenario(),
  };
}

const state = recall() ?? { task: "comparison", tasks: emptyTasks() };
const latest = new Latest();
const results = new Results({ cancel: () => latest.next(), again: () => update() });
const examples = /** @type {HTMLDetailsElement} */ (byId("examples"));
/** @type {Catalogue} */
let catalogue;
/** @type {Task} */
let task;

/** @param {(Node | string)[]} parts */
function notify(...parts) {
  byId("notice").replaceChildren(...parts.length > 0 ? [element("p", {}, ...parts)] : []);
}

async function update(typing = false) {
  const signal = latest.next();
  const loss = keep(state);
  if (loss) notify(loss);
  results.outdate();
  // Never at once: a task that is being built calls this too.
  if (!await settled(signal, typing) || signal.aborted) return;
  clearFaults(task.element);
  const request = task.request();
  if (typeof request === "string") {
    results.invite(element("p", { class: "next" }, `${request}.`),
      hint("The findings and figures appear here, and follow each change. Or open an example:"),
      exampleList(catalogue, replace));
  } else if (request) {
    results.run(request, task, signal);
  }
}

/** @param {TaskName} name @param {Context} context @returns {Task} */
function build(name, context) {
  const { tasks } = state;
  if (name === "comparison") return comparisonTask(tasks.comparison, context);
  if (name === "link") return new LinkTask(tasks.link, context);
  return name === "model" ? modelTask(tasks.model, context) : scenarioTask(tasks.scenario, context);
}

function taskActions() {
  const actions = element("div", { class: "actions last" }, button("Start again", () =>
    replace({ [state.task]: emptyTasks()[state.task] }), { class: "plain" }));
  if (state.task === "scenario") return actions;
  actions.append(button("Edit as a scenario", () => {
    const request = task.request();
    if (!request || typeof request === "string") return replace({ scenario: emptyScenario() });
    replace({ scenario: { name: request.name, text: request.scenario, files: request.files } });
  }, { class: "plain", title: "For all that the form does not offer" }));
  return actions;
}

/** @param {TaskName} name */
function show(name) {
  state.task = name;
  for (const each of NAMES) {
    byId(`tab-${each}`).setAttribute("aria-selected", String(each === name));
    byId(`tab-${each}`).tabIndex = each === name ? 0 : -1;
  }
  byId("input").setAttribute("aria-labelledby", `tab-${name}`);
  byId("input").parentElement?.classList.toggle("wide", name === "model" || name === "scenario");
  notify();
  results.invite();
  const form = element("div");
  // A table that is read after its tab was left must not disturb the tab that is open.
  task = build(name, { catalogue, changed: (typing) => form.isConnected && update(typing) });
  form.append(task.element, taskActions());
  byId("form").replaceChildren(form);
  update();
}

/**
 * Puts other input in one task's place, and offers to bring back what was there.
 * @param {Partial<TaskStates>} states
 */
function replace(states) {
  const name = /** @type {TaskName} */ (Object.keys(states)[0]);
  const before = state.tasks[name];
  Object.assign(state.tasks, states);
  examples.open = false;
  show(name);
  byId(`tab-${name}`).focus();
  if (JSON.stringify(before) === JSON.stringify(emptyTasks()[name])) return;
  notify("What was here has been replaced.",
    button("Bring it back", () => replace({ [name]: before }), { class: "plain" }));
}

function drawTabs() {
  byId("tabs").append(...NAMES.map((name) => button(TABS[name], () => show(name),
    { id: `tab-${name}`, role: "tab", "aria-controls": "input" })));
  byId("tabs").addEventListener("keydown", ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const step = key === "ArrowRight" ? 1 : NAMES.length - 1;
    show(NAMES[(NAMES.indexOf(state.task) + step) % NAMES.length]);
    byId(`tab-${state.task}`).focus();
  });
}

function drawExamples() {
  examples.append(exampleList(catalogue, replace));
  examples.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    examples.open = false;
    examples.querySelector("summary")?.focus();
  });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!examples.contains(/** @type {Node} */ (target))) examples.open = false;
    });
  }
}

ignoreStrayDrops();
call("catalogue", {}).then((given) => {
  catalogue = given;
  byId("version").textContent = `Version ${catalogue.version}`;
  drawTabs();
  drawExamples();
  show(state.task);
}, (error) => results.invite(element("p", { class: "fault" }, messageOf(error))));
