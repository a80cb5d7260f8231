// Saves the boxes that have a `data-key`, one request at a time: after a pause in typing, on leaving
// a box, and when the page is hidden or left. Until the server confirms a value, a draft holds it.
// A box fires "rewritten" when its text is changed from here.
// A mark that is saved before its typist has moved on is sent as being typed, and again once they have.

import * as display from "./grid-display.js";
import { draftOf } from "./grid-drafts.js";
import { outageOf, pauseAfter, RETRIES } from "./retrying.js";

const MOST_CELLS = 200; // in one request, as the server allows
const MOST_UNCONFIRMED = 10;
const KEEPALIVE_BYTES = 30000; // browsers let 64 KB in all outlive a page, and two requests may be out
const TIMEOUT_MS = 30000;
const RETRY_MS = 10000;
const NUMBER_PAUSE_MS = 1500;
const TEXT_PAUSE_MS = 4000; // people stop to think between words
const HALF_A_NUMBER = /[-.,。]$/;

const { words, signInLink, retryButton } = display;
const cells = new Map([...document.querySelectorAll("[data-key]")].map((box) => [box, newCell(box)]));
const draft = draftOf(words?.typist, location.pathname);
const drafted = draft.read() ?? {}; // by key, as posted; it may hold cells that are on another page of the list
const draftBeingTyped = draftOf(words?.typist, `${location.pathname} being typed`); // a list of keys
const waiting = new Set(); // boxes that the server has not yet replied about
let sending = Promise.resolve();
let inFlight = 0;
let failure = null;
let postsMade = 0;
let timesBusy = 0; // how many requests in a row gave way
let draftIsKept = true;
let signingIn = false;
let pageIsGoing = false; // a box then loses the focus without its typist having moved on
let pause;
let retry;

function newCell(box) {
  const stored = box.dataset.stored ?? box.defaultValue; // they differ where the page proposes a value
  const wasLeft = box.dataset.flag === "unfinished";
  return {
    stored, // what the server is known to hold
    accepted: stored, // a text that means the same, such as "7,0" for "7"
    tried: null, // what was last queued, so that a refused text is not sent again
    unconfirmed: [], // texts that were sent with no reply, and so may be stored
    touched: false,
    wasLeft, // unfinished when the page came, so that merely passing through must not finish it
    isBeingTyped: wasLeft,
    sentAsBeingTyped: wasLeft,
  };
}

function isUnsaved(box) {
  const cell = cells.get(box);
  const isNew = box.value !== cell.accepted || awaitsFinishing(cell);
  return cell.touched && (isNew || waiting.has(box) || cell.unconfirmed.length > 0);
}

function awaitsFinishing(cell) {
  return cell.sentAsBeingTyped && !cell.isBeingTyped;
}

function unsavedBoxes() {
  return [...cells.keys()].filter(isUnsaved);
}

function setText(box, text) {
  if (box.value === text) return;
  box.value = text;
  box.dispatchEvent(new Event("rewritten", { bubbles: true }));
}

// Notes that these boxes were changed, and saves them after a pause.
export function edited(boxes, pauseMs = NUMBER_PAUSE_MS) {
  for (const box of boxes) {
    const cell = cells.get(box);
    cell.touched = true;
    if (box.value === cell.tried) continue;
    if (!waiting.has(box)) cell.tried = null;
    display.showCellState(box, isUnsaved(box) ? "unsaved" : null);
  }
  clearTimeout(pause);
  pause = setTimeout(() => commit(unsavedBoxes().filter((box) => !isHalfTyped(box))), pauseMs);
  update();
}

function isHalfTyped(box) {
  return box === document.activeElement && box.matches("input") && HALF_A_NUMBER.test(box.value);
}

// Saves, without a pause, each of these boxes whose text is new.
export function commit(boxes) {
  for (const box of boxes) {
    const cell = cells.get(box);
    cell.touched = true;
    if (!isUnsaved(box) || box.value === cell.tried) continue;
    cell.tried = box.value;
    waiting.add(box);
    display.showCellState(box, "saving");
  }
  if (waiting.size) send();
}

// Saves these boxes as the typist's last word on them.
export function finish(boxes) {
  for (const box of boxes) Object.assign(cells.get(box), { isBeingTyped: false, wasLeft: false });
  commit(boxes);
}

// Saves a box that the typist moves on from.
export function leave(box) {
  (cells.get(box).wasLeft ? commit : finish)([box]);
}

// Puts back the value that the server holds.
export function revert(box) {
  const cell = cells.get(box);
  cell.accepted = cell.stored;
  setText(box, cell.stored);
  edited([box]);
  commit([box]);
}

// Shows one of the status bar's translated messages, named by its data attribute.
export function warn(name) {
  display.showStatusBar("trouble", words[name], failure);
}

// Brings the draft and the status bar up to date. A failure stays shown while it is retried, so
// that its button does not move from under a finger.
function update() {
  const unsaved = unsavedBoxes();
  for (const box of cells.keys()) delete drafted[box.dataset.key];
  for (const box of unsaved) drafted[box.dataset.key] = posted(box, box.value);
  draftIsKept = draft.write(Object.keys(drafted).length ? drafted : null);
  const beingTyped = keysBeingTyped(unsaved);
  draftBeingTyped.write(beingTyped.length ? beingTyped : null);

  const trouble = failure || (display.hasNotes() && words.problems);
  const underWay = timesBusy ? "waiting" : "saving";
  const state = trouble ? "trouble" : waiting.size ? underWay : unsaved.length ? "unsaved" : "saved";
  display.showStatusBar(state, trouble || words[state], failure);
}

function keysBeingTyped(boxes) {
  return boxes.filter((box) => cells.get(box).isBeingTyped).map((box) => box.dataset.key);
}

function posted(box, typed) {
  const { stored, unconfirmed } = cells.get(box);
  return [typed, stored, ...unconfirmed];
}

function send() {
  inFlight += 1;
  update();
  sending = sending.then(async () => {
    clearTimeout(retry);
    while (waiting.size) {
      const { reason = null, isBusy, mayPass } = await sendBatch();
      failure = reason;
      timesBusy = isBusy ? timesBusy + 1 : 0;
      if (mayPass) retry = setTimeout(send, RETRY_MS);
      if (failure) break;
      if (isBusy) {
        update();
        await new Promise((resume) => setTimeout(resume, pauseAfter(timesBusy)));
      }
    }
    for (const box of waiting) display.showCellState(box, "failed");
    inFlight -= 1;
    update();
  });
}

// Sends the first of the waiting boxes, and returns what `post` does.
async function sendBatch() {
  const before = new Map([...waiting].map((box) => [box, cells.get(box).unconfirmed]));
  const { texts, answer } = postWaiting();
  const posts = postsMade;
  const outcome = await answer;
  // What gave way was not stored, so a colleague who stores the same text must not pass for us.
  if (outcome.isBusy && posts === postsMade) {
    for (const [box] of texts) cells.get(box).unconfirmed = before.get(box);
  }
  if (!outcome.reply) return outcome;
  for (const [box, typed] of texts) takeResult(box, typed, outcome.reply.cells[box.dataset.key]);
  display.showReadouts(outcome.reply);
  return outcome;
}

function postWaiting() {
  const texts = [...waiting].slice(0, MOST_CELLS).map((box) => [box, cells.get(box).tried]);
  const body = JSON.stringify(Object.fromEntries(texts.map(([box, typed]) => [box.dataset.key, posted(box, typed)])));
  for (const [box, typed] of texts) {
    const cell = cells.get(box);
    cell.unconfirmed = [...new Set([...cell.unconfirmed, typed])].slice(-MOST_UNCONFIRMED);
    cell.sentAsBeingTyped = cell.isBeingTyped;
  }
  postsMade += 1;
  update();
  return { texts, answer: post(body, keysBeingTyped(texts.map(([box]) => box))) };
}

// Returns the server's `reply`, or that it `isBusy`, or else the `reason` why there is none and
// whether that `mayPass` by itself.
async function post(body, beingTyped) {
  try {
    const response = await fetch(location.href, {
      method: "POST",
      redirect: "manual",
      keepalive: new Blob([body]).size < KEEPALIVE_BYTES,
      signal: AbortSignal.timeout(TIMEOUT_MS),
      headers: {
        ...RETRIES,
        "Content-Type": "application/json",
        "X-Being-Typed": beingTyped.map(encodeURIComponent).join(" "),
        // Read each time: signing in again in another tab replaces the token.
        "X-CSRFToken": document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "",
      },
      body,
    });
    if (response.ok) return { reply: await response.json() };
    if (response.status === 409) return { reason: (await response.json()).message };
    if (response.type === "opaqueredirect" || response.status === 403) return { reason: words.signedOut };
    const { isBusy, message } = await outageOf(response);
    return isBusy ? { isBusy } : { reason: message ?? words.offline, mayPass: true };
  } catch {
    return { reason: words.offline, mayPass: true };
  }
}

function takeResult(box, typed, { status, stored, message }) {
  const cell = cells.get(box);
  if (status === "saved") Object.assign(cell, { stored, accepted: typed });
  if (cell.tried !== typed) return; // changed again meanwhile, and still waiting
  waiting.delete(box);
  // After a refusal the cell may still hold an earlier text that was sent from here.
  cell.unconfirmed = status === "saved" ? [] : cell.unconfirmed.filter((text) => text !== typed);
  if (status === "saved" || box.value !== typed) {
    cell.tried = null;
    display.showCellState(box, isUnsaved(box) ? "unsaved" : "saved");
    if (awaitsFinishing(cell)) commit([box]); // they moved on while this was under way
    if (box !== document.activeElement) tidy(box);
  } else {
    display.showNote(box, status, message, status === "conflict" ? waysOutOfConflict(box, stored) : []);
  }
}

// Writes a saved text as the server does. Under the caret, that would turn "7.0" into "7" before the 5.
function tidy(box) {
  const cell = cells.get(box);
  if (!cell.touched || isUnsaved(box)) return;
  cell.accepted = cell.stored;
  setText(box, cell.stored);
}

function waysOutOfConflict(box, theirs) {
  const settle = (resolve) => () => {
    Object.assign(cells.get(box), { stored: theirs, accepted: theirs, tried: null, unconfirmed: [] });
    edited([box]);
    resolve();
    box.focus();
  };
  return [
    [words.keepTheirs, settle(() => revert(box))],
    [words.useMine, settle(() => commit([box]))],
  ];
}

// Sends everything now. A request that is still out may never be answered, so this one does not wait for it.
function saveBeforeLeaving() {
  const isSending = inFlight > 0;
  commit(unsavedBoxes());
  if (isSending && waiting.size) postWaiting();
}

function restoreDraft() {
  const restored = [];
  const beingTyped = draftBeingTyped.read() ?? [];
  for (const [box, cell] of cells) {
    if (!drafted[box.dataset.key]) continue;
    const [typed, seen, ...unconfirmed] = drafted[box.dataset.key];
    if (typed !== cell.stored) {
      // With what was seen at the time, a colleague's later change is not overwritten unasked.
      Object.assign(cell, { stored: seen, accepted: seen, unconfirmed });
      cell.isBeingTyped = cell.wasLeft = beingTyped.includes(box.dataset.key);
      restored.push(box);
    }
    setText(box, typed);
  }
  if ([...cells.keys()].some((box) => drafted[box.dataset.key])) {
    commit(restored);
    update();
  }
}

// Holds back a click or a submit until the last cell is saved, so that leaving asks no question.
function saveFirst(event, proceed) {
  if (cells.get(document.activeElement)?.touched) leave(document.activeElement); // a tap may not take the focus
  commit(unsavedBoxes());
  if (!inFlight) return;
  event.preventDefault();
  event.stopPropagation();
  sending.then(proceed);
}

function onClick(event) {
  const link = event.target.closest("a[href]:not([target])");
  signingIn = link === signInLink;
  if (!link || signingIn || event.ctrlKey || event.metaKey || event.shiftKey) return;
  saveFirst(event, () => location.assign(link.href));
}

function onSubmit(event) {
  const form = event.target;
  const holdsTrouble = () => form.contains(display.statusBar) && (failure || display.hasNotes());
  if (holdsTrouble()) event.preventDefault(); // sending the form would fail in the same way
  if (failure && !holdsTrouble()) return;
  saveFirst(event, () => holdsTrouble() || form.requestSubmit(event.submitter));
}

function noteTyping(box) {
  Object.assign(cells.get(box), { isBeingTyped: box.matches("[data-mark]"), wasLeft: false });
}

function start() {
  for (const type of ["beforeunload", "pagehide"]) addEventListener(type, () => (pageIsGoing = true));
  for (const type of ["keydown", "pointerdown"]) addEventListener(type, () => (pageIsGoing = false), true);
  document.addEventListener("input", ({ target }) => {
    if (!cells.has(target)) return;
    noteTyping(target);
    edited([target], target.matches("textarea") ? TEXT_PAUSE_MS : NUMBER_PAUSE_MS);
  });
  document.addEventListener("focusout", ({ target }) => {
    if (!cells.get(target)?.touched) return;
    const windowLostFocus = target === document.activeElement;
    if (windowLostFocus || pageIsGoing) commit([target]);
    else leave(target);
    tidy(target);
  });
  document.addEventListener("click", onClick);
  document.addEventListener("submit", onSubmit, { capture: true });
  // On coming back, a failure may be over: they may have signed in again in another tab.
  document.addEventListener("visibilitychange", saveBeforeLeaving);
  addEventListener("pagehide", saveBeforeLeaving);
  addEventListener("online", () => waiting.size && send());
  addEventListener("beforeunload", (event) => {
    if (unsavedBoxes().length && !(signingIn && draftIsKept)) event.preventDefault();
  });
  retryButton.addEventListener("click", send);
  // On a slow connection people start typing before this script has arrived.
  const typedEarly = [...cells.keys()].filter((box) => box.value !== box.defaultValue);
  restoreDraft();
  if (typedEarly.includes(document.activeElement)) noteTyping(document.activeElement);
  if (typedEarly.length) edited(typedEarly);
}

if (display.statusBar) start();
