// Ties the sliders, limits, chart, table and selected option together.

import { query, remember } from "./address.js";
import { createChart } from "./chart.js";
import { badgesOf, figureText, fill, nameOf, options, summaryOf, texts, urlOf } from "./page-data.js";
import { refreshStakes } from "./stakes.js";
import { createTable } from "./table.js";
import { showTicks } from "./tray.js";

const controls = document.getElementById("controls");
const sliders = [...controls.querySelectorAll("[type=range]")];
const limits = [...controls.querySelectorAll("[data-bound]")];
const panel = document.getElementById("selected");
const open = (option) => {
  select(option);
  panel.querySelector("[data-open]").click();
};
const chart = createChart({ select, open });
const table = createTable({ select, point: chart.point });
let shown = options;
let selected;

function withinLimits(option) {
  return limits.every(({ valueAsNumber: limit, dataset: { figure, bound } }) => {
    if (!Number.isInteger(limit)) return true;
    return bound === "most" ? option[figure] <= limit : option[figure] >= limit;
  });
}

/** The option whose worst weighted shortfall is least. Equal weights give the balanced one. */
function bestForSliders() {
  const heaviest = Math.max(...sliders.map((slider) => slider.valueAsNumber));
  const weights = sliders.map((slider) => (heaviest ? slider.valueAsNumber / heaviest : 1));
  const sum = (values) => values.reduce((a, b) => a + b);
  const ranked = shown.map((option) => {
    const weighted = option.shortfalls.map((shortfall, index) => shortfall * weights[index]);
    return { option, worst: Math.max(...weighted), weighted: sum(weighted), plain: sum(option.shortfalls) };
  });
  return ranked.sort((a, b) => a.worst - b.worst || a.weighted - b.weighted || a.plain - b.plain)[0]?.option;
}

function show(option) {
  selected = option;
  chart.show(shown, option);
  table.show(shown, option);
  panel.hidden = !option;
  document.getElementById("none-shown").hidden = Boolean(option);
  if (!option) return;
  panel.querySelector("h3").replaceChildren(nameOf(option), ...badgesOf(option));
  for (const cell of panel.querySelectorAll("[data-figure]")) cell.textContent = figureText(option, cell.dataset.figure);
  panel.querySelectorAll("progress").forEach((bar, index) => (bar.value = 1 - option.shortfalls[index]));
  panel.querySelector("[data-open]").href = urlOf(texts.optionUrl, option);
  panel.querySelector("[data-choose]")?.setAttribute("href", urlOf(texts.signOffUrl, option));
  panel.querySelector("[data-compare]").dataset.compare = option.number;
  showTicks();
}

function select(option) {
  if (option && option !== selected) {
    document.getElementById("announcement").textContent = `${nameOf(option)}. ${summaryOf(option)}`;
  }
  show(option);
  remember({ option: option?.number });
}

function readControls() {
  shown = options.filter(withinLimits);
  document.getElementById("shown").textContent = fill(texts.shown, { part: shown.length, whole: options.length });
  for (const slider of sliders) slider.previousElementSibling.textContent = slider.value;
}

function controlsChanged(limitsChanged) {
  readControls();
  for (const slider of sliders) remember({ [slider.name]: slider.value !== slider.defaultValue && slider.value });
  for (const limit of limits) remember({ [limit.name]: limit.value });
  select(bestForSliders());
  if (limitsChanged) refreshStakes({ page: null });
}

controls.addEventListener("input", (event) => controlsChanged(limits.includes(event.target)));
controls.addEventListener("submit", (event) => event.preventDefault());
document.getElementById("start-again").addEventListener("click", () => {
  for (const slider of sliders) slider.value = slider.defaultValue;
  for (const limit of limits) limit.value = "";
  controlsChanged(true);
});

sliders.forEach((slider, index) => {
  slider.value = query.get(slider.name) ?? slider.defaultValue;
  // A count on which all the options agree cannot matter.
  slider.parentElement.hidden = options.every((option) => !option.shortfalls[index]);
});
readControls();
show(shown.find((option) => String(option.number) === query.get("option")) ?? bestForSliders());
