/** `aspa lsp`: a language server on standard input and output. */
import { ProgramError } from "../../core/base/errors.ts";
import type { Document } from "../../core/tools/language/document.ts";
import { RenameRefusal } from "../../core/tools/language/rename.ts";
import { Status, VERSION } from "../commands.ts";
import { FileError } from "../files.ts";
import { system } from "../system/system.ts";
import { printError } from "../terminal.ts";
import { Answers } from "./answers.ts";
import { Checker } from "./checker.ts";
import { offsetOf, withChange } from "./positions.ts";
import { Programs } from "./programs.ts";
import type {
  AboutDocument,
  AboutPosition,
  Change,
  Connection,
  Initialization,
  Input,
  ProtocolLibrary,
  Range,
} from "./protocol.ts";
import { isPath, nameOf } from "./uris.ts";
import { Workspace } from "./workspace.ts";

/** The library passes messages on, and writes answers, in later turns of the event loop. An exit waits for that. */
const DRAIN_MILLISECONDS = 50;

export async function runServer(): Promise<number> {
  const { library, input, output } = await system.importProtocolLibrary().catch((error) => {
    throw new FileError(`cannot load vscode-languageserver-protocol, which talks to the editor: ${error.message}`);
  });
  return await new Server(library, library.createProtocolConnection(input, output)).run(input);
}

class Server {
  readonly #workspace = new Workspace();
  readonly #programs = new Programs(this.#workspace);
  readonly #answers: Answers;
  readonly #checker: Checker;
  /** Messages are handled one after another, so that no question sees a change that came after it. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(readonly library: ProtocolLibrary, readonly connection: Connection) {
    const answers = this.#answers = new Answers(library, this.#programs);
    this.#checker = new Checker(this.#programs, {
      publish: (document, problems) => {
        const params = {
          uri: this.#workspace.uriOf(document),
          diagnostics: problems.map((it) => answers.diagnosticOf(it)),
        };
        connection.sendNotification("textDocument/publishDiagnostics", params).catch(log);
      },
      fail: log,
    });
  }

  /** Serves until the editor says to exit or goes away. As the protocol asks, that is an error without a shutdown. */
  async run(input: Input): Promise<number> {
    let status = Status.Error;
    this.#onRequest("shutdown", () => void (status = Status.Answered));
    this.#listenForStart();
    this.#listenForChanges();
    this.#listenForQuestions();
    await new Promise<void>((end) => {
      this.connection.onNotification("exit", () => end());
      input.on("end", end);
      input.on("error", end);
      this.connection.listen();
    });
    for (let last; last !== this.#queue;) {
      await (last = this.#queue);
      await new Promise((resume) => setTimeout(resume, DRAIN_MILLISECONDS));
      this.#checker.stop();
    }
    return status;
  }

  #listenForStart(): void {
    let mayWatch = false;
    this.#onRequest("initialize", ({ rootUri, workspaceFolders, capabilities }: Initialization) => {
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      this.#workspace.folders = uris.map(nameOf).filter(isPath).map((folder) => folder.replace(/\/$/, ""));
      this.#answers.hasSnippets = capabilities?.textDocument?.completion?.completionItem?.snippetSupport ?? false;
      mayWatch = capabilities?.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
      return {
        serverInfo: { name: "aspa", version: VERSION },
        capabilities: {
          textDocumentSync: { openClose: true, change: this.library.TextDocumentSyncKind.Incremental, save: true },
          codeActionProvider: { codeActionKinds: ["quickfix"] },
          completionProvider: { triggerCharacters: ["#", "&"] },
          definitionProvider: true,
          documentFormattingProvider: true,
          documentSymbolProvider: true,
          hoverProvider: true,
          referencesProvider: true,
          renameProvider: { prepareProvider: true },
        },
      };
    });
    this.#onNotification("initialized", () => {
      const registerOptions = { watchers: [{ globPattern: "**/*.lp" }] };
      const registrations = [{ id: "programs", method: "workspace/didChangeWatchedFiles", registerOptions }];
      if (mayWatch) this.connection.sendRequest("client/registerCapability", { registrations }).catch(log);
    });
  }

  #listenForChanges(): void {
    const workspace = this.#workspace;
    const onFiles = <Params>(method: string, apply?: (params: Params) => void): void =>
      this.#onNotification(method, (params: Params) => {
        apply?.(params);
        this.#programs.forget();
        this.#checker.schedule();
      });
    onFiles<{ textDocument: { uri: string; text: string } }>(
      "textDocument/didOpen",
      ({ textDocument: { uri, text } }) => workspace.setText(uri, text),
    );
    onFiles<AboutDocument>("textDocument/didClose", ({ textDocument }) => workspace.close(textDocument.uri));
    onFiles("textDocument/didSave");
    onFiles("workspace/didChangeWatchedFiles");
    this.#onNotification("textDocument/didChange", (params: AboutDocument & { contentChanges: Change[] }) => {
      const { uri } = params.textDocument;
      workspace.setText(uri, params.contentChanges.reduce(withChange, workspace.opened(uri)?.original ?? ""));
      this.#checker.schedule();
    });
  }

  #listenForQuestions(): void {
    const answers = this.#answers;
    const about = <Params>(method: string, answer: (document: Document, params: Params) => unknown): void =>
      this.#onRequest(`textDocument/${method}`, async (params: Params & AboutDocument) => {
        const document = await this.#workspace.read(nameOf(params.textDocument.uri));
        return document && answer(document, params);
      });
    const at = <Params>(
      method: string,
      answer: (document: Document, cursor: number, params: Params) => unknown,
    ): void =>
      about<Params & AboutPosition>(
        method,
        (document, params) => answer(document, offsetOf(document, params.position), params),
      );
    at("completion", answers.completion.bind(answers));
    at("definition", answers.definition.bind(answers));
    at("hover", answers.hover.bind(answers));
    at("prepareRename", answers.prepareRename.bind(answers));
    at<{ newName: string }>("rename", (document, cursor, { newName }) => answers.rename(document, cursor, newName));
    at<{ context?: { includeDeclaration: boolean } }>(
      "references",
      (document, cursor, { context }) => answers.references(document, cursor, context?.includeDeclaration ?? true),
    );
    about<{ range: Range }>(
      "codeAction",
      (document, { range }) => answers.codeActions(this.#checker.problemsIn(document), range),
    );
    about("documentSymbol", answers.outline.bind(answers));
    about("formatting", answers.formatting.bind(answers));
  }

  #onRequest<Params>(method: string, handle: (params: Params) => unknown): void {
    this.connection.onRequest(method, async (params: Params) => {
      try {
        return await this.#inTurn(() => handle(params)) ?? null;
      } catch (error) {
        // A file with a syntax error is not formatted. The editor shows the error already, and may ask at every save.
        if (error instanceof ProgramError) return null;
        if (!(error instanceof RenameRefusal)) throw error;
        throw new this.library.ResponseError(this.library.LSPErrorCodes.RequestFailed, error.message);
      }
    });
  }

  #onNotification<Params>(method: string, handle: (params: Params) => void): void {
    this.connection.onNotification(method, (params: Params) => void this.#inTurn(() => handle(params)).catch(log));
  }

  #inTurn(work: () => unknown): Promise<unknown> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }
}

/** Editors keep a server's standard error as its log. */
function log(error: unknown): void {
  printError(`error: aspa failed: ${error instanceof Error ? error.stack : error}`);
}
