// Shows what became of a grid's cells: each one's state and note, the rows' readouts and the status bar.

export const statusBar = document.getElementById("grid-status");
export const words = statusBar?.dataset;
export const signInLink = statusBar?.querySelector("a");
export const retryButton = statusBar?.querySelector("button");

const notes = new Map(); // by box, the element that says why it is not saved
let notesMade = 0;

export function hasNotes() {
  return notes.size > 0;
}

export function showCellState(box, state) {
  notes.get(box)?.remove();
  notes.delete(box);
  box.removeAttribute("aria-invalid");
  box.removeAttribute("aria-describedby");
  if (state) box.parentElement.dataset.state = state;
  else delete box.parentElement.dataset.state;
}

// Says under a box why it is not saved. `choices` are [label, action] pairs, shown as buttons.
export function showNote(box, state, message, choices) {
  showCellState(box, state);
  const row = box.closest("tr");
  const note = Object.assign(document.createElement(row ? "tr" : "div"), { className: `problem ${state}` });
  const body = row ? Object.assign(note.insertCell(), { colSpan: row.cells.length }) : note;
  body.id = `note-${(notesMade += 1)}`;
  const textContent = `${box.getAttribute("aria-label")}: ${message}`;
  body.append(Object.assign(document.createElement("span"), { role: "alert", textContent }));
  for (const [label, act] of choices) {
    const button = document.createElement("button");
    Object.assign(button, { type: "button", className: "button small", textContent: label });
    button.addEventListener("click", act);
    body.append(button);
  }
  if (row) row.after(note);
  else box.parentElement.querySelector("[data-notes]").append(note);
  notes.set(box, note);
  box.setAttribute("aria-invalid", "true");
  box.setAttribute("aria-describedby", body.id);
}

export function showReadouts({ readouts, partValues, flags }) {
  for (const [key, values] of Object.entries(readouts)) {
    const row = document.querySelector(`tr[data-row="${key}"]`);
    if (!row) continue;
    row.querySelectorAll(".readout span").forEach((span, index) => {
      const [text, tone] = values[index] ?? ["", ""];
      span.textContent = text;
      span.className = tone && `badge ${tone}`;
    });
    for (const cell of row.querySelectorAll("[data-part]")) cell.textContent = partValues[key][cell.dataset.part] ?? "";
    for (const box of row.querySelectorAll("[data-mark]")) showFlag(box, flags[key][box.dataset.key] ?? ["", ""]);
    row.dispatchEvent(new Event("rowsaved", { bubbles: true }));
  }
}

function showFlag(box, [kind, text]) {
  box.dataset.flag = kind;
  box.parentElement.querySelector(".flag").textContent = text;
  if (kind !== "unfinished") document.querySelector(`[data-unfinished="${CSS.escape(box.dataset.key)}"]`)?.remove();
}

// `failure` is why the last request failed, if it did. It decides which button is offered.
export function showStatusBar(state, text, failure) {
  const label = statusBar.querySelector("span");
  statusBar.dataset.state = state;
  if (label.textContent !== text) label.textContent = text;
  signInLink.hidden = failure !== words.signedOut;
  retryButton.hidden = !failure || !signInLink.hidden;
}
