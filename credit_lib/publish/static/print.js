// Readies a page for the printer, and puts it back afterwards.
(() => {
  "use strict";
  const COLUMN = 506; // Of a handout, in pixels.
  const ROWS_TO_A_PAGE = 12;
  const PIXELS_PER_INCH = 110; // As pictures are shown on screen.
  let undo = [];

  function change(element, attribute, value) {
    const before = element.getAttribute(attribute);
    const set = (to) => (to === null ? element.removeAttribute(attribute) : element.setAttribute(attribute, to));
    undo.push(() => set(before));
    set(value);
  }

  function narrowest(table) {
    const copy = table.cloneNode(true);
    const box = Object.assign(document.createElement("div"), { className: "cb-scroll cb-measured" });
    box.append(copy);
    document.querySelector("article").append(box);
    const width = copy.offsetWidth;
    box.remove();
    return width;
  }

  // What does not fit a column at 10 pt goes across both.
  function spanColumns() {
    for (const table of document.querySelectorAll("article .cb-scroll > table:not(.cb-listing)")) {
      const whole = table.closest(".cb-figure") ?? table.parentElement;
      whole.classList.toggle("cb-broad", narrowest(table) > COLUMN);
      table.parentElement.classList.toggle("cb-long", table.rows.length > ROWS_TO_A_PAGE);
    }
    for (const image of document.querySelectorAll(".cb-figure img[width]")) {
      const inches = image.getAttribute("width") / PIXELS_PER_INCH;
      image.style.setProperty("--cb-inches", inches);
      if (inches * 96 > COLUMN) image.closest(".cb-figure").classList.add("cb-broad");
    }
  }

  // On paper, a link to another file would name a path on the machine that printed it.
  function dropLocalLinks() {
    for (const link of document.querySelectorAll("a[href]:not([href^=http])")) {
      const href = link.getAttribute("href");
      const target = href.startsWith("#") && document.getElementById(decodeURIComponent(href.slice(1)));
      if (!target || !target.closest("article") || target.closest(".cb-appendix, .cb-solution, section:has(> .cb-appendix)")) {
        change(link, "href", null);
      }
    }
  }

  addEventListener("beforeprint", () => {
    const root = document.documentElement;
    root.style.setProperty("--cb-title", JSON.stringify(document.title));
    change(root, "data-theme", "light");
    document.querySelectorAll("article details:not(.cb-solution)").forEach((fold) => change(fold, "open", ""));
    spanColumns();
    dropLocalLinks();
  });
  addEventListener("afterprint", () => {
    undo.reverse().forEach((step) => step());
    undo = [];
  });
})();
