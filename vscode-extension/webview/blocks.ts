// The server's headings, paragraphs and tables. A long table is shown a page at a time.
import type { Step, View } from "../src/messages";
import { bringIntoSight, button, element, markLinks } from "./dom";

type Content = Pick<View, "html" | "pages" | "pageSize">;

export class Blocks {
  readonly root = element("section", { class: "blocks" });
  private content: Content = { html: "", pages: {}, pageSize: 0 };

  constructor(private readonly onTurn: (block: number, start: number) => void) {}

  /** With `isUpdate`, the tables stay scrolled as they were. */
  show({ html, pages, pageSize }: Content, isUpdate: boolean): void {
    if (JSON.stringify({ html, pages, pageSize }) === JSON.stringify(this.content)) return;
    this.content = { html, pages, pageSize };
    const frames = () => [...this.root.querySelectorAll(".table, pre")];
    const scrolls = isUpdate ? frames().map((frame) => [frame.scrollLeft, frame.scrollTop] as const) : [];
    const focused = this.root.contains(document.activeElement) ? document.activeElement?.id : undefined;
    this.root.innerHTML = html;
    for (const table of this.root.querySelectorAll("table")) this.paginate(table);
    markLinks(this.root);
    frames().forEach((frame, index) => frame.scrollTo(...(scrolls[index] ?? [0, 0])));
    if (focused) document.getElementById(focused)?.focus();
  }

  /** Turns to the cell's page if need be; the caller lights it again when that has come. */
  light(cell: Step["cell"]): void {
    for (const lit of this.root.querySelectorAll(".lit")) lit.classList.remove("lit");
    const table = cell && this.root.querySelector<HTMLTableElement>(`table[data-block="${cell.block}"]`);
    if (!cell || !table) return;
    const start = this.content.pages[cell.block]?.start ?? 0;
    const found = table.tBodies[0]?.rows[cell.row - start]?.cells[cell.column];
    if (found && table.parentElement) {
      found.classList.add("lit");
      bringIntoSight(found, table.parentElement);
    } else {
      const wanted = cell.row - (cell.row % this.content.pageSize);
      if (wanted !== start) this.onTurn(cell.block, wanted);
    }
  }

  private paginate(table: HTMLTableElement): void {
    const [block, total] = [Number(table.dataset["block"]), Number(table.dataset["rows"])];
    const { pages, pageSize } = this.content;
    const body = table.tBodies[0];
    if (total <= pageSize || !body) return;
    const page = pages[block];
    if (page) body.innerHTML = page.html;
    const start = page?.start ?? 0;
    const last = total - 1 - ((total - 1) % pageSize);
    const turn = (face: string, label: string, to: number) => {
      const made = button(face, label, () => this.onTurn(block, Math.min(Math.max(to, 0), last)));
      made.id = `${block} ${label}`;
      made.setAttribute("aria-disabled", String(to < 0 || to > last || to === start));
      return made;
    };
    const number = element("input", { type: "number", id: `${block} row`, "aria-label": "Go to row", min: "1" });
    number.value = String(start + 1);
    number.addEventListener("change", () => {
      const row = Math.min(Math.max(Math.trunc(number.valueAsNumber || 1), 1), total) - 1;
      this.onTurn(block, row - (row % pageSize));
    });
    const range = `to ${Math.min(start + pageSize, total).toLocaleString("en")} of ${total.toLocaleString("en")}`;
    table.parentElement?.before(
      element(
        "nav",
        { class: "tools", "aria-label": "Pages of the table" },
        turn("«", "First page", 0),
        turn("‹", "Previous page", start - pageSize),
        turn("›", "Next page", start + pageSize),
        turn("»", "Last page", last),
        "Rows",
        number,
        range,
      ),
    );
  }
}
