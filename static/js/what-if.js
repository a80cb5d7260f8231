// The form comes with spare rows; show them one at a time.
for (const section of document.querySelectorAll("[data-rows]")) {
  const [, ...spare] = section.querySelectorAll(".change-row");
  const more = section.querySelector("button");
  const nextHidden = () => spare.find((row) => row.hidden);

  for (const row of spare) row.hidden = [...row.querySelectorAll("input")].every((input) => !input.value);
  more.hidden = !nextHidden();
  more.addEventListener("click", () => {
    const row = nextHidden();
    row.hidden = false;
    row.querySelector("input").focus();
    more.hidden = !nextHidden();
  });
}
