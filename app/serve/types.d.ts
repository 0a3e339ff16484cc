// The shapes that the page's JSDoc comments name. docs/page.md describes the calls.

interface Choice { name: string; label: string }
/** Each form is one set of scenario keys that states the distribution in full. */
interface DistributionChoice extends Choice { description?: string; forms: string[][] }
interface Example { name: string; title: string; kind: string; files: string[] }

interface Catalogue {
  version: string;
  references: Choice[];
  rules: Choice[];
  reference_uncertainties: Choice[];
  link_methods: Choice[];
  link_forms: Choice[];
  roles: Choice[];
  published_roles: Choice[];
  functions: Choice[];
  distributions: DistributionChoice[];
  examples: Example[];
  /** The text of each shipped scenario and table. */
  files: Record<string, string>;
}

interface Fault { message: string; file?: string | null; line?: number | null; key?: string | null }
interface Doubt { line: number; column: number; text: string }

interface TableView {
  columns: { number: number; heading: string; role: string }[];
  cells: { line: number; cells: string[] }[];
  more_lines: number;
  understood: { header: string[]; rows: string[][] };
  summary: string;
  labs: { name: string; included: boolean; repeats: boolean }[];
  notes: string[];
  doubts: Doubt[];
  error: Doubt | null;
}

interface Sketch { heights?: number[]; caption?: string; error?: Fault }
interface Outcome { html: string; json: string; tables: Record<string, string> }

/** One line of the answer to an evaluation. */
interface News {
  draft?: { html: string; trials: number };
  progress?: { name: string; done: number; total: number; seconds_left: number };
  outcome?: Outcome;
  error?: Fault;
}

/** Fields as they were typed, by their scenario keys. */
type Typed = Record<string, string>;

interface TableState {
  text: string;
  /** A dropped file, which takes the place of the text. Its bytes are in base64. */
  file: { name: string; bytes: string } | null;
  /** The user's choices, by column number, with the heading that each was made for. */
  roles: Record<string, { role: string; heading: string }>;
  reading: Typed;
  /** It holds degrees of equivalence, and no results. */
  published?: boolean;
}
interface ComparisonState { table: TableState; settings: Typed; leftOut: string[] }
interface LinkState {
  cipm: ComparisonState;
  regional: ComparisonState[];
  settings: Typed;
  correlations: Typed;
  leftOut: string[];
}
interface InputState { name: string; distribution: string; form: string; fields: Typed }
interface ModelState { inputs: InputState[]; formulas: Typed[]; correlations: Typed[]; settings: Typed }
interface ScenarioState { name: string; text: string; files: Record<string, string> }

interface TaskStates {
  comparison: ComparisonState;
  link: LinkState;
  model: ModelState;
  scenario: ScenarioState;
}
type TaskName = keyof TaskStates;
interface PageState { task: TaskName; tasks: TaskStates }

interface JobRequest { name: string; scenario: string; files: Record<string, string> }

interface Context {
  catalogue: Catalogue;
  /** The state has changed. While `typing`, the evaluation waits for a pause. */
  changed(typing?: boolean): void;
}

interface Task {
  element: HTMLElement;
  /** What to evaluate; or what the user has yet to give; or null while a table is being read. */
  request(): JobRequest | string | null;
  /** Shows an error of the last request at its place, and gives what should get the focus. */
  mark(fault: Fault): HTMLElement | null;
}
