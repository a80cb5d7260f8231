// Fetches "what is at stake" again when the limits, its search or its page change.

import { query, remember } from "./address.js";

const root = document.getElementById("stakes");
const failure = document.getElementById("stakes-failed");
let latest;

export async function refreshStakes(changes) {
  remember(changes);
  const request = (latest = Symbol());
  root.ariaBusy = "true";
  const html = await fetch(`${root.dataset.url}?${query}`, { redirect: "error" })
    .then((response) => (response.ok ? response.text() : null))
    .catch(() => null);
  if (request !== latest) return;
  failure.hidden = html !== null;
  if (html === null) return;
  const focused = root.contains(document.activeElement) && document.activeElement;
  root.innerHTML = html;
  root.ariaBusy = null;
  if (!focused) return;
  const again = focused.id ? `#${focused.id}` : `[rel="${focused.rel}"]`;
  (root.querySelector(again) ?? root).focus({ preventScroll: true });
}

const showRows = (values) => refreshStakes({ q: values.get("q"), show: values.get("show"), page: values.get("page") });

root.addEventListener("submit", (event) => {
  event.preventDefault();
  showRows(new FormData(event.target));
});
root.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='?']");
  if (!link) return;
  event.preventDefault();
  showRows(new URLSearchParams(link.search));
});
