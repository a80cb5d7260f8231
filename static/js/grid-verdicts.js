// An interviewer's buttons for reject, absent and abstain. Each puts its sign in the mark's box.

import { edited, finish } from "./grid-saving.js";

const grid = document.querySelector("table.grid");
const replaced = new WeakMap(); // by box, the number that a sign took the place of

function buttonsOf(box) {
  return [...box.parentElement.querySelectorAll(".verdict")];
}

function showPressed(box) {
  for (const button of buttonsOf(box)) button.setAttribute("aria-pressed", button.value === box.value);
}

// A second tap takes the verdict back and restores the number, so that a slip of the finger loses nothing.
function toggle(button) {
  const box = button.parentElement.querySelector("input");
  if (!buttonsOf(box).some((each) => each.value === box.value)) replaced.set(box, box.value);
  box.value = box.value === button.value ? (replaced.get(box) ?? "") : button.value;
  showPressed(box);
  edited([box]);
  finish([box]);
}

if (grid) {
  grid.addEventListener("click", ({ target }) => target.matches(".verdict") && toggle(target));
  for (const type of ["input", "rewritten"]) grid.addEventListener(type, ({ target }) => showPressed(target));
  grid.querySelectorAll("input").forEach(showPressed); // a draft may have been restored
}
