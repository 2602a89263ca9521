// Searches the index that the build wrote. It fetches nothing, so it works from file:// too.
(() => {
  "use strict";
  const SHOWN = 40;
  const EXCERPT = 260;
  const WORD = /[\p{L}\p{N}]+/gu;
  const FILLER = new Set(["a", "an", "and", "et", "al", "in", "is", "of", "s", "the", "to", "what"]);
  const BY_KIND = { page: 12, exhibit: 4, section: 4, term: 0 };

  function stem(word) {
    const plain = word.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
    return plain.length > 3 ? plain.replace(/ies$/, "y").replace(/([^s])s$/, "$1") : plain;
  }

  const wordsOf = (text) => (text.match(WORD) ?? []).map(stem).filter((word) => !FILLER.has(word));

  // A word may be left unfinished, but a number may not: Exhibit 1 is not Exhibit 12.
  const fits = (asked, word) => word === asked || (asked.length > 3 && !/\d|^[ivx]+$/.test(asked) && word?.startsWith(asked));

  const phrases = (query, words) => words.filter((_, at) => query.every((asked, i) => fits(asked, words[at + i]))).length;

  function score(entry, query) {
    const title = wordsOf(entry.title);
    const text = wordsOf(`${entry.text} ${entry.words}`);
    const chapter = wordsOf(`${entry.page} ${entry.authors}`);
    const within = (words) => (asked) => words.some((word) => fits(asked, word));
    const own = entry.kind === "page" ? [...title, ...chapter] : title;
    if (!query.every(within([...own, ...text, ...chapter])) || !query.some(within([...own, ...text]))) return 0;
    // In "Nozawa Table II" the author picks the chapter, and the rest is the phrase.
    const rest = query.filter((asked) => !within(wordsOf(entry.authors))(asked));
    const phrase = rest.length ? rest : query;
    let points = 1 + Math.min(10, 2 * phrases(phrase, text));
    if (!rest.length && entry.kind === "page") points += 200;
    else if (phrases(phrase, own)) {
      const starts = phrases(phrase, title.slice(0, phrase.length));
      const whole = starts && title.length === phrase.length;
      // Exhibits of one label keep the order of the page, where the paper's own comes first.
      if (entry.kind === "exhibit") points = 60;
      else points += 40 + 15 * starts + 20 * whole;
      points += BY_KIND[entry.kind];
    } else if (phrase.every(within(own))) points += 20;
    return points * (entry.aside ? 0.8 : 1) * (entry.url.startsWith("guide/") ? 0.7 : 1);
  }

  function excerpt(text, query) {
    const hits = [...text.matchAll(WORD)].filter(([word]) => query.some((asked) => fits(asked, stem(word))));
    const near = (hit) => new Set(hits.filter((h) => h.index >= hit.index && h.index < hit.index + 30).map(([w]) => stem(w))).size;
    const at = (hits.find((hit) => near(hit) >= query.length) ?? hits[0])?.index ?? 0;
    const sentence = [...text.slice(0, at).matchAll(/[.?!] /g)].at(-1);
    let start = sentence ? sentence.index + 2 : 0;
    const cut = at - start > EXCERPT - 60;
    if (cut) start = text.indexOf(" ", at - 80) + 1;
    const end = start + EXCERPT >= text.length ? text.length : text.lastIndexOf(" ", start + EXCERPT);
    const pieces = [cut ? "… " : ""];
    for (const hit of hits.filter(({ index }) => index >= start && index < end)) {
      pieces.push(text.slice(start, hit.index), make("mark", hit[0]));
      start = hit.index + hit[0].length;
    }
    return [...pieces, text.slice(start, end), end < text.length ? " …" : ""];
  }

  function make(name, ...children) {
    const element = document.createElement(name);
    element.append(...children);
    return element;
  }

  function result(entry, query) {
    const link = Object.assign(make("a", entry.title), { href: entry.url });
    const place = entry.kind === "page" ? entry.authors : entry.page + (entry.aside ? ", appendix" : "");
    const where = Object.assign(make("p", place), { className: "cb-where" });
    return make("li", link, where, make("p", ...excerpt(entry.text, query)));
  }

  document.addEventListener("DOMContentLoaded", () => {
    const box = document.getElementById("search-results");
    const asked = new URLSearchParams(location.search).get("q")?.trim();
    if (!box || !asked) return;
    document.querySelectorAll("input[name=q]").forEach((input) => (input.value = asked));
    const query = wordsOf(asked);
    const found = window.CREDIT_BOOK_SEARCH.map((entry) => [entry, query.length && score(entry, query)])
      .filter(([, points]) => points)
      .sort((one, other) => other[1] - one[1]);
    const count = found.length > SHOWN ? `The best ${SHOWN} of ${found.length} places` : `${found.length} place${found.length === 1 ? "" : "s"}`;
    const summary = found.length ? `${count} for “${asked}”.` : `Nothing has all the words of “${asked}”.`;
    box.replaceChildren(make("p", summary), make("ol", ...found.slice(0, SHOWN).map(([entry]) => result(entry, query))));
  });
})();
