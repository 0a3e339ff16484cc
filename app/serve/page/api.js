// The calls to the server, and the bytes that they carry.

const token = new URLSearchParams(location.search).get("token");

/** @param {string} name @param {object} request @param {AbortSignal} [signal] */
async function post(name, request, signal) {
  const response = await fetch(`api/${name}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(request),
    signal,
  }).catch(() => {
    throw new Error("The server does not answer. Is 'gumshoe serve' still running?");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  throw new Error(refusal?.error?.message ?? `The server answered with status ${response.status}.`);
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] */
export async function call(name, request, signal) {
  return (await post(name, request, signal)).json();
}

/** @param {Record<string, string>} files in base64 */
export async function archive(files) {
  return (await post("archive", { files })).blob();
}

/**
 * The server ends the job when `signal` closes the connection.
 * @param {JobRequest} request @param {AbortSignal} signal @param {(news: News) => void} hear
 */
export async function evaluate(request, signal, hear) {
  const { body } = await post("evaluate", request, signal);
  const reader = /** @type {ReadableStream<Uint8Array>} */ (body).getReader();
  const decoder = new TextDecoder();
  let pending = "";
  let ended = false;
  for (;;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value || signal.aborted) break;
    const lines = decoder.decode(value, { stream: true }).split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    for (const news of lines.map(readNews)) {
      ended = ended || "outcome" in news || "error" in news;
      hear(news);
    }
  }
  if (!ended) throw new Error("The server broke off. Is 'gumshoe serve' still running?");
}

/**
 * A line may be cut short by a limit, which the next one names.
 * @param {string} line @returns {News}
 */
function readNews(line) {
  try {
    return JSON.parse(line);
  } catch (_) {
    return {};
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string | ArrayBuffer} content text is taken as UTF-8 */
export function base64(content) {
  const bytes = typeof content === "string" ?
    new TextEncoder().encode(content) : new Uint8Array(content);
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary);
}

/** Lets a newer request replace an older one. */
export class Latest {
  constructor() {
    this.controller = new AbortController();
  }

  /** Cancels the request before, and gives the signal for the next. */
  next() {
    this.controller.abort();
    this.controller = new AbortController();
    return this.controller.signal;
  }
}

/**
 * Whether `signal` is still wanted after a pause in the typing.
 * @param {AbortSignal} signal @param {boolean} typing
 */
export async function settled(signal, typing) {
  if (typing) await new Promise((resolve) => setTimeout(resolve, 350));
  return !signal.aborted;
}
