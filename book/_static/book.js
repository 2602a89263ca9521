// Makes room for rows, draws the slider figures, and says when a table scrolls sideways.
"use strict";

async function drawSlider(box) {
  const spec = JSON.parse(box.querySelector("script").textContent);
  for (const param of spec.params) delete param.bind; // Our own controls show the value.
  const options = { actions: false, renderer: "svg" };
  const { view } = await window.vegaEmbed(box.querySelector(".cb-chart"), spec, options);
  spec.usermeta.controls.forEach((control, index) => {
    const input = document.createElement("input");
    Object.assign(input, { type: "range", min: 0, max: control.labels.length - 1 });
    input.value = control.start;
    const output = document.createElement("output");
    const show = () => {
      output.textContent = control.labels[input.value];
      input.setAttribute("aria-valuetext", output.textContent);
      view.signal(`p${index}`, Number(input.value)).runAsync();
    };
    input.addEventListener("input", show);
    input.setAttribute("aria-label", control.name);
    const label = document.createElement("label");
    label.append(`${control.name}: `, output, input);
    box.append(label);
    show();
  });
}

document.addEventListener("DOMContentLoaded", () => {
  // Three columns need the sidebar's room on all but the widest screens; its button brings it back.
  if (document.querySelector(".cb-row") && innerWidth >= 992 && innerWidth < 1750) {
    document.querySelector(".bd-sidebar-primary")?.classList.add("pst-sidebar-hidden");
  }
  document.querySelectorAll(".cb-slider").forEach(drawSlider);
  for (const box of document.querySelectorAll(".cb-scroll")) {
    box.classList.toggle("cb-scrolls", box.scrollWidth > box.clientWidth + 1);
  }
});
