// What every page does: going back, first focus, menus, and guards on double clicks and polls.

document.querySelector("[data-back]")?.addEventListener("click", () => history.back());

// Start at the first mistake, or else at the first field of a form that is the whole page.
(
  document.querySelector('main [aria-invalid="true"]') ??
  document.querySelector("[data-autofocus] :is(input:not([type=hidden]), select, textarea)")
)?.focus();

// On a phone the round's navigation scrolls sideways; keep the current section in view.
const current = document.querySelector(".round-nav [aria-current]");
if (current) current.closest("div").scrollLeft = current.offsetLeft - innerWidth / 3;

for (const menu of document.querySelectorAll(".menu")) {
  document.addEventListener("click", (event) => {
    if (!menu.contains(event.target)) menu.open = false;
  });
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });
}

// A double click must not send a form twice. The pause is short, since a download stays on the page.
const justSent = new WeakSet();
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  const sender = event.submitter?.hasAttribute("formaction") ? event.submitter : form;
  if (justSent.has(sender)) return event.preventDefault();
  justSent.add(sender);
  setTimeout(() => justSent.delete(sender), 2000);
});

// The browser asks before a link throws away what was changed in such a form.
for (const form of document.querySelectorAll("[data-warn-unsaved]")) {
  const values = () => String(new URLSearchParams(new FormData(form)));
  let saved = values();
  form.addEventListener("submit", () => (saved = values()));
  addEventListener("beforeunload", (event) => {
    if (values() !== saved) event.preventDefault();
  });
}

// Once a poll has asked for a reload, later polls must not start that reload over again.
let reloading = false;
document.addEventListener("htmx:beforeOnLoad", (event) => {
  const { xhr, requestConfig } = event.detail;
  const redirected = new URL(xhr.responseURL).pathname !== new URL(requestConfig.path, location).pathname;
  if (reloading || redirected) event.preventDefault();
  if (redirected && !reloading) location.reload(); // signed out, so the response is a whole page
  reloading ||= redirected || xhr.getResponseHeader("HX-Refresh") === "true";
});
