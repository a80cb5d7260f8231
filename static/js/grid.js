// The keys and pasting of a grid of scores.

import { locate, moveFocus, moveFor, pastedBlock } from "./grid-keys.js";
import { finish, leave, revert, warn } from "./grid-saving.js";

const grid = document.querySelector("table.grid");
const rows = [...document.querySelectorAll("tr[data-row]")].map((row) => [...row.querySelectorAll("input")]);

function onKey(event) {
  const input = event.target;
  if (event.key === "Escape" && !event.isComposing) {
    revert(input);
    return input.select();
  }
  const move = moveFor(event);
  if (!move) return;
  event.preventDefault();
  leave(input);
  moveFocus(rows, input, move);
}

function onPaste(event) {
  const lines = pastedBlock(event);
  if (!lines) return;
  event.preventDefault();
  const [top, left] = locate(rows, event.target);
  const block = lines.flatMap((line, down) => line.map((value, across) => [rows[top + down]?.[left + across], value]));
  // A block that overhangs was probably pasted in the wrong place, so none of it is taken.
  if (block.some(([input, value]) => !input && value)) return warn("tooLarge");
  const fitting = block.filter(([input]) => input);
  for (const [input, value] of fitting) {
    input.value = value;
    input.dispatchEvent(new Event("rewritten", { bubbles: true }));
  }
  finish(fitting.map(([input]) => input));
}

function onCells(type, handle) {
  grid?.addEventListener(type, (event) => event.target.matches("input") && handle(event));
}

function onConfirm({ target }) {
  const key = target.closest("[data-unfinished] button")?.closest("tr").dataset.unfinished;
  const input = key && rows.flat().find((box) => box.dataset.key === key);
  if (!input) return;
  finish([input]);
  input.focus();
}

grid?.addEventListener("click", onConfirm);
onCells("keydown", onKey);
onCells("paste", onPaste);
onCells("focusin", (event) => event.target.select());
