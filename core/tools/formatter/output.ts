export const LINE_WIDTH = 100;

/** The lines of a formatted file. Comments at the ends of neighbouring lines start in one column. */
export class Output {
  /** The indentation that the lines which continue the current one build on. */
  indent = 0;
  readonly #lines: string[] = [];
  #line = "";
  #trailingComment: string | undefined;
  /** The latest lines, as long as each of them ends with a comment. */
  #commented: { readonly code: string; readonly comment: string }[] = [];

  get column(): number {
    return this.#line.length;
  }

  write(text: string): void {
    this.#line += text;
  }

  /** Writes a text that may have several lines. */
  writeLines(text: string): void {
    text.split("\n").forEach((line, i) => {
      if (i > 0) this.#endLine();
      this.write(line);
    });
  }

  /** Writes a comment that ends a line of code. */
  writeTrailing(comment: string): void {
    this.#trailingComment = comment;
  }

  /** Starts a line, except at the start of the file. */
  newLine(indent: number, isAfterBlank = false): void {
    if (this.#line !== "") {
      this.#endLine();
      if (isAfterBlank) this.#endLine();
    }
    this.indent = indent;
    this.#line = " ".repeat(indent);
  }

  finish(lineEnd: string): string {
    this.newLine(0);
    this.#endLine();
    return this.#lines.join(lineEnd);
  }

  #endLine(): void {
    if (this.#trailingComment !== undefined) this.#commented.push({ code: this.#line, comment: this.#trailingComment });
    else {
      if (this.#commented.length > 0) this.#alignComments();
      this.#lines.push(this.#line);
    }
    this.#line = "";
    this.#trailingComment = undefined;
  }

  #alignComments(): void {
    const widest = this.#commented.reduce((width, { code }) => Math.max(width, code.length), 0);
    const fits = this.#commented.every(({ comment }) => widest + 1 + comment.length <= LINE_WIDTH);
    for (const { code, comment } of this.#commented) this.#lines.push(`${code.padEnd(fits ? widest : 0)} ${comment}`);
    this.#commented = [];
  }
}
