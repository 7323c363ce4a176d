import { type Diagnostic, diagnostic, type Place, ProgramError } from "../base/mod.ts";
import type { Position } from "./sources.ts";
import { visible } from "./visible.ts";

const MAX_ERRORS = 20;
const MAX_NOTES = 10;

/**
 * Collects a run's errors and notes. It reports each place only once, and caps their numbers so that they stay
 * readable.
 */
export class Reporter {
  readonly place: (position: Position) => Place;
  readonly #onNote?: (note: Diagnostic) => void;
  readonly notes: Diagnostic[] = [];
  readonly #errors: Diagnostic[] = [];
  readonly #noted = new Set<Position>();
  readonly #said = new Set<string>();
  readonly #faulted = new Set<Position>();
  /** Set by the review of the plug-ins, which reads the comments that silence notes. */
  isSilenced?: (note: Diagnostic, position: Position) => boolean;

  constructor(place: (position: Position) => Place, onNote?: (note: Diagnostic) => void) {
    this.place = place;
    this.#onNote = onNote;
  }

  /** Records an error and goes on, so that one run finds several. */
  error(position: Position, message: string, hint?: string): void {
    if (this.#faulted.has(position)) return;
    this.#faulted.add(position);
    this.#errors.push(this.#diagnostic("error", position, message, hint));
    if (this.#errors.length === MAX_ERRORS) this.throwIfErrors();
  }

  /** Makes an error for the caller to throw, for a fault after which the run cannot continue. */
  fatal(position: Position, message: string, hint?: string): ProgramError {
    return new ProgramError([this.#diagnostic("error", position, message, hint)]);
  }

  throwIfErrors(): void {
    if (this.#errors.length > 0) throw new ProgramError(this.#errors);
  }

  /** Clears the errors, so that a control can still be used after a faulty addition was refused. */
  forgetErrors(): void {
    this.#errors.length = 0;
    this.#faulted.clear();
  }

  /** Whether a note here would be shown. Hot paths ask before they build a message. */
  wantsNote(position: Position): boolean {
    return this.notes.length <= MAX_NOTES && !this.#noted.has(position);
  }

  note(position: Position, message: string, hint?: string): void {
    if (!this.wantsNote(position)) return;
    if (this.notes.length < MAX_NOTES) this.alwaysNote(position, message, hint);
    else this.#add(diagnostic("note", "further notes are not shown"));
  }

  /**
   * Adds a note even if the cap on notes has been reached. The same note at the same place is still added only once.
   */
  alwaysNote(position: Position, message: string, hint?: string): void {
    if (this.#said.has(position + message)) return;
    this.#noted.add(position);
    this.#said.add(position + message);
    const note = this.#diagnostic("note", position, message, hint);
    if (!this.isSilenced?.(note, position)) this.#add(note);
  }

  /** Messages quote the program's strings, which may hold control codes. */
  #diagnostic(severity: Diagnostic["severity"], position: Position, message: string, hint?: string): Diagnostic {
    return diagnostic(severity, visible(message), this.place(position), hint && visible(hint));
  }

  #add(note: Diagnostic): void {
    this.notes.push(note);
    this.#onNote?.(note);
  }
}
