// Finding one's way on a page: the contents, folds that open for a link, and room for the rows.
(() => {
  "use strict";
  const BELOW_THE_BAR = 110; // A heading above this line, in pixels, has been reached.

  function addContents() {
    const bar = document.querySelector(".header-article-items__start");
    const headings = [...document.querySelectorAll("article section[id] :is(h2, h3)")];
    if (!bar || headings.length < 2) return;
    const links = headings.map((heading) => {
      const link = document.createElement("a");
      link.href = `#${heading.closest("section").id}`;
      link.textContent = heading.textContent.replace(/#$/, "").replace(/\\[()]/g, "");
      link.className = heading.tagName === "H3" ? "cb-minor" : "";
      return link;
    });
    const box = document.createElement("details");
    box.className = "cb-contents";
    box.innerHTML = '<summary><b>Contents</b><span></span></summary><nav aria-label="Contents"></nav>';
    box.querySelector("nav").append(...links);
    bar.append(box);

    const mark = () => {
      const reached = headings.findLastIndex((h) => h.getBoundingClientRect().top < BELOW_THE_BAR);
      // The last sections may be too short to reach the top of the window.
      const asked = links.findIndex((link) => link.hash === location.hash);
      const atEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
      const current = links[atEnd ? Math.max(reached, asked) : reached];
      for (const link of links) link.ariaCurrent = link === current ? "location" : null;
      box.querySelector("span").textContent = current?.textContent ?? "";
    };
    for (const event of ["scroll", "resize", "hashchange"]) addEventListener(event, mark);
    mark();
    box.addEventListener("toggle", () => {
      const nav = box.querySelector("nav");
      nav.scrollTop = (nav.querySelector("[aria-current]")?.offsetTop ?? 0) - nav.clientHeight / 2;
    });
    addEventListener("click", ({ target }) => {
      if (!box.querySelector("summary").contains(target)) box.open = false;
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && (box.open = false));
  }

  function reveal(hash) {
    const target = hash && document.getElementById(decodeURIComponent(hash.slice(1)));
    if (!target) return;
    target.querySelector(":scope > details.cb-fold")?.setAttribute("open", "");
    for (let fold = target; (fold = fold.parentElement.closest("details")); ) fold.open = true;
    target.scrollIntoView();
  }

  // Maths and sliders change the page's height as they are drawn, which moves the place asked for.
  function holdPlace() {
    const restored = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
    if (restored && scrollY) return;
    const watch = new ResizeObserver(() => reveal(location.hash));
    watch.observe(document.querySelector("article") ?? document.body);
    const release = () => watch.disconnect();
    for (const event of ["wheel", "pointerdown", "keydown", "beforeprint"]) addEventListener(event, release);
    addEventListener("load", async () => {
      await window.MathJax?.startup?.promise;
      await document.fonts.ready;
      setTimeout(release, 1000);
    });
  }

  function markWideTables() {
    const watch = new ResizeObserver((changes) => {
      for (const { target } of changes) {
        const scrolls = target.scrollWidth > target.clientWidth + 1;
        requestAnimationFrame(() => target.classList.toggle("cb-scrolls", scrolls));
      }
    });
    document.querySelectorAll(".cb-scroll").forEach((box) => watch.observe(box));
  }

  document.addEventListener("DOMContentLoaded", () => {
    // Rows need the sidebar's room on all but the widest screens; its button brings it back.
    if (document.querySelector(".cb-row") && innerWidth >= 992 && innerWidth < 1750) {
      document.querySelector(".bd-sidebar-primary")?.classList.add("pst-sidebar-hidden");
    }
    addContents();
    holdPlace();
    markWideTables();
    addEventListener("hashchange", () => reveal(location.hash));
    addEventListener("click", ({ target }) => {
      if (target.closest("a")?.href === location.href) reveal(location.hash);
    });
  });
})();
