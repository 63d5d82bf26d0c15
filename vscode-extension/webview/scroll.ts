// Where the reader is: counted from a heading, because what is above it may grow or shrink.

export interface Scroll {
  top: number;
  heading?: { text: string; distance: number };
}

export function scrollOf(frame: Element): Scroll {
  const top = frame.scrollTop;
  if (!top) return { top };
  const [heading] = headings(frame).sort((one, other) => Math.abs(one.distance) - Math.abs(other.distance));
  return { top, heading };
}

export function restoreScroll(frame: Element, { top, heading }: Scroll = { top: 0 }): void {
  frame.scrollTop = top;
  const [same, namesake] = headings(frame).filter(({ text }) => text === heading?.text);
  if (heading && same && !namesake) frame.scrollTop += same.distance - heading.distance;
}

function headings(frame: Element): NonNullable<Scroll["heading"]>[] {
  const { top } = frame.getBoundingClientRect();
  return [...frame.querySelectorAll("h2")].map((heading) => ({
    text: heading.textContent,
    distance: heading.getBoundingClientRect().top - top,
  }));
}
