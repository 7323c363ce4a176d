/** A small editor for the tests of `aspa lsp`. It frames its own messages, so it shares no code with the server. */
import { Buffer } from "node:buffer";
import { deepStrictEqual as equal } from "node:assert";

export class Editor {
  /** The requests that the server has made. */
  requests = [];
  #child;
  #writer;
  #ended;
  #nextId = 0;
  #waiting = new Map();
  #diagnostics = new Map();
  #onMessage = () => {};

  constructor(child) {
    this.#child = child;
    this.#writer = child.stdin.getWriter();
    this.#ended = Promise.all([child.status, new Response(child.stderr).text(), this.#read()]);
  }

  notify(method, params) {
    return this.#send({ method, params });
  }

  async request(method, params) {
    const id = this.#nextId++;
    const answered = new Promise((resolve) => this.#waiting.set(id, resolve));
    await this.#send({ id, method, params });
    const { result, error } = await this.#unlessEnded(answered);
    if (error) throw new Error(error.message);
    return result;
  }

  async start(params = {}) {
    const result = await this.request("initialize", { processId: Deno.pid, capabilities: {}, ...params });
    await this.notify("initialized", {});
    return result;
  }

  open(uri, text) {
    return this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "aspa", version: 1, text } });
  }

  change(uri, ...contentChanges) {
    return this.notify("textDocument/didChange", { textDocument: { uri, version: this.#nextId++ }, contentChanges });
  }

  ask(method, uri, params) {
    return this.request(`textDocument/${method}`, { textDocument: { uri }, ...params });
  }

  /** Waits for the next diagnostics of a file. */
  async diagnostics(uri) {
    while (!this.#diagnostics.has(uri)) await this.#unlessEnded(new Promise((resolve) => this.#onMessage = resolve));
    const diagnostics = this.#diagnostics.get(uri);
    this.#diagnostics.delete(uri);
    return diagnostics;
  }

  /** Ends the session as the protocol asks, and returns the status and the log of the server. */
  async quit() {
    equal(await this.request("shutdown"), null);
    await this.notify("exit");
    await this.#child.status;
    return await this.hangUp();
  }

  async hangUp() {
    await this.#writer.close().catch(() => {});
    const [{ code }, stderr] = await this.#ended;
    return { code, stderr };
  }

  #unlessEnded(promise) {
    return Promise.race([promise, this.#ended.then(([, stderr]) => Promise.reject(new Error(`it ended: ${stderr}`)))]);
  }

  #send(message) {
    const body = Buffer.from(JSON.stringify({ jsonrpc: "2.0", ...message }));
    return this.#writer.write(Buffer.concat([Buffer.from(`Content-Length: ${body.length}\r\n\r\n`), body]));
  }

  async #read() {
    let unread = Buffer.alloc(0);
    for await (const chunk of this.#child.stdout) {
      unread = Buffer.concat([unread, chunk]);
      for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40)));) {
        const end = header[0].length + Number(header[1]);
        if (unread.length < end) break;
        this.#take(JSON.parse(unread.toString("utf8", header[0].length, end)));
        unread = unread.subarray(end);
      }
    }
    equal(String(unread), "", "standard output has only messages");
  }

  #take(message) {
    const { id, method, params } = message;
    if (method === undefined) this.#waiting.get(id)(message);
    else if (id === undefined) this.#diagnostics.set(params.uri, params.diagnostics);
    else this.requests.push(message);
    this.#onMessage();
  }
}

/** The position of the first place where a text has a word. */
export function positionOf(text, word) {
  const lines = text.slice(0, text.indexOf(word)).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

function offsetOf(text, { line, character }) {
  return text.split("\n").slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
}

export function textIn(text, { start, end }) {
  return text.slice(offsetOf(text, start), offsetOf(text, end));
}

export function withEdits(text, edits) {
  return edits.map(({ range, newText }) => [offsetOf(text, range.start), offsetOf(text, range.end), newText])
    .sort(([one], [other]) => other - one)
    .reduce((text, [start, end, newText]) => text.slice(0, start) + newText + text.slice(end), text);
}

/** The least that shows that an installed command can load its library and serve. */
export async function checkServes(child) {
  const editor = new Editor(child);
  await editor.start();
  await editor.open("untitled:1", "p(X).");
  equal((await editor.diagnostics("untitled:1")).length, 1);
  equal((await editor.quit()).code, 0);
}
