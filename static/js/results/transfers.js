// Pointing at a position, or tabbing to it, picks out its lines and the positions at their far ends.

for (const flow of document.querySelectorAll(".flow")) {
  const lines = [...flow.querySelectorAll("path")];

  function trace(subject) {
    const { source, target } = subject?.dataset ?? {};
    const touches = ({ dataset }) => (source ?? dataset.source) === dataset.source && (target ?? dataset.target) === dataset.target;
    const traced = subject ? lines.filter(touches) : [];
    flow.classList.toggle("tracing", Boolean(subject));
    for (const line of lines) line.classList.toggle("traced", traced.includes(line));
    for (const link of flow.querySelectorAll("a")) {
      const end = "source" in link.dataset ? "source" : "target";
      link.classList.toggle("traced", traced.some((line) => line.dataset[end] === link.dataset[end]));
    }
  }

  for (const name of ["pointerover", "focusin"]) flow.addEventListener(name, (event) => trace(event.target.closest("a, path")));
  for (const name of ["pointerleave", "focusout"]) flow.addEventListener(name, () => trace());
}

const current = document.querySelector(".traffic [aria-current]");
if (current) {
  const list = current.closest("ul");
  list.scrollTop = current.offsetTop - list.clientHeight / 2;
}
