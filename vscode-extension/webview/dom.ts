// Small builders. Text goes in as text: only the server's escaped markup is ever parsed.

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(face: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", { type: "button", title: label, "aria-label": label }, face);
  made.addEventListener("click", onClick);
  return made;
}

/** Leaves the list alone if it is the same, as replacing it would close it under the user's hand. */
export function fill(select: HTMLSelectElement, options: { name: string; title: string }[], chosen: string): void {
  const signature = JSON.stringify(options);
  if (select.dataset["options"] !== signature) {
    select.dataset["options"] = signature;
    select.replaceChildren(...options.map(({ name, title }) => element("option", { value: name }, title)));
  }
  select.value = chosen;
}

/** Lets the keyboard reach whatever leads to the source. */
export function markLinks(root: Element): void {
  for (const link of root.querySelectorAll("[data-start]")) {
    link.setAttribute("tabindex", "0");
    if (!link.matches("td, th")) link.setAttribute("role", "link");
  }
}

/** Centres a part in its scrolling frame if it is out of sight, and scrolls nothing else. */
export function bringIntoSight(part: Element, frame: Element): void {
  const [inner, outer] = [part.getBoundingClientRect(), frame.getBoundingClientRect()];
  const margin = 40;
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom) {
    frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.left < outer.left + margin || inner.right > outer.right) {
    frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}
