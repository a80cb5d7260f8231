const link = document.querySelector("#password-link");

link?.addEventListener("focus", () => link.select());
document.querySelector("#copy-link")?.addEventListener("click", async ({ target: button }) => {
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
  } catch {
    // Browsers offer the clipboard only over HTTPS. Failing this too, the link stays selected.
    if (!document.execCommand("copy")) return;
  }
  button.textContent = button.dataset.copied;
});
