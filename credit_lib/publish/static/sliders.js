// Draws each slider figure, and keeps a still copy of it for the printer.
(() => {
  "use strict";
  const PRINTED_WIDTH = 365; // Enlarged to a handout's column, this makes 10 px type 10 pt.
  const OPTIONS = { actions: false, renderer: "svg" };

  function addControl(box, control, choose) {
    const input = document.createElement("input");
    Object.assign(input, { type: "range", min: 0, max: control.labels.length - 1 });
    input.value = control.start;
    input.setAttribute("aria-label", control.name);
    const output = document.createElement("output");
    const show = () => {
      output.textContent = control.labels[input.value];
      input.setAttribute("aria-valuetext", output.textContent);
      choose(Number(input.value));
    };
    input.addEventListener("input", show);
    const label = document.createElement("label");
    label.append(`${control.name}: `, output, input);
    box.append(label);
    show();
  }

  async function draw(box) {
    const spec = JSON.parse(box.querySelector("script").textContent);
    // The site has its own controls, which step through any grid.
    spec.params = spec.usermeta.controls.map(({ start }, index) => ({ name: `p${index}`, value: start }));
    const chart = box.querySelector(".cb-chart");
    const still = document.createElement("div");
    const autosize = { type: "fit-x", contains: "padding" };
    const fixed = { ...structuredClone(spec), width: PRINTED_WIDTH, height: 190, autosize };
    const views = [(await window.vegaEmbed(chart, { ...spec, width: "container" }, OPTIONS)).view];
    // A box that was folded away has no width until it is opened.
    new ResizeObserver(() => chart.clientWidth && views[0].width(chart.clientWidth).runAsync()).observe(chart);
    views.push((await window.vegaEmbed(still, fixed, OPTIONS)).view);
    still.className = "cb-still";
    still.querySelector("svg").classList.remove("marks");
    chart.after(still);
    spec.usermeta.controls.forEach((control, index) => {
      addControl(box, control, (step) => views.forEach((view) => view.signal(`p${index}`, step).runAsync()));
    });
  }

  document.addEventListener("DOMContentLoaded", () => {
    // A project's edited copy of version 0.1.0's book.js draws them itself.
    if (!window.drawSlider) document.querySelectorAll(".cb-slider").forEach(draw);
  });
})();
