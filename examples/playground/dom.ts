/// <reference lib="dom" />

export function find<T extends HTMLElement>(selector: string): T {
  return document.querySelector<T>(selector)!;
}

/** Whatever comes from the user's program enters the page through here: as text, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Shows a text in an element, or hides the element if there is none. */
export function say(selector: string, text: string): void {
  Object.assign(find(selector), { hidden: text === "", textContent: text });
}
