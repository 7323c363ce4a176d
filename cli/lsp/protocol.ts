/**
 * The parts of the Language Server Protocol and of its library that aspa uses. The library's own types are not
 * imported, since `deno install` would then download it for people who never start the server.
 */

/** Both count from 0, and `character` counts UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export interface TextEdit {
  readonly range: Range;
  readonly newText: string;
}

export interface AboutDocument {
  readonly textDocument: { readonly uri: string };
}

export interface AboutPosition extends AboutDocument {
  readonly position: Position;
}

/** A change without a range replaces the whole text. */
export interface Change {
  readonly range?: Range;
  readonly text: string;
}

export interface Initialization {
  readonly rootUri?: string | null;
  readonly workspaceFolders?: readonly { readonly uri: string }[] | null;
  readonly capabilities?: {
    readonly textDocument?: {
      readonly completion?: { readonly completionItem?: { readonly snippetSupport?: boolean } };
    };
    readonly workspace?: { readonly didChangeWatchedFiles?: { readonly dynamicRegistration?: boolean } };
  };
}

export interface Connection {
  onRequest<Params>(method: string, handler: (params: Params) => unknown): void;
  onNotification<Params>(method: string, handler: (params: Params) => unknown): void;
  sendRequest(method: string, params: object): Promise<unknown>;
  sendNotification(method: string, params: object): Promise<void>;
  listen(): void;
}

/** Node's form of a readable stream. */
export interface Input {
  on(event: "end" | "error", listener: () => void): unknown;
}

export interface ProtocolLibrary {
  createProtocolConnection(input: Input, output: unknown): Connection;
  readonly ResponseError: new (code: number, message: string) => Error;
  readonly LSPErrorCodes: { readonly RequestFailed: number };
  readonly TextDocumentSyncKind: { readonly Incremental: number };
  readonly DiagnosticSeverity: Readonly<Record<"Error" | "Warning", number>>;
  readonly InsertTextFormat: Readonly<Record<"PlainText" | "Snippet", number>>;
  readonly CompletionItemKind: Readonly<Record<"Keyword" | "Function" | "Constant" | "Variable", number>>;
  readonly SymbolKind: Readonly<Record<"Module" | "Struct" | "Function" | "Constant", number>>;
}
