"use strict";
const bar = document.querySelector("nav");
const sections = Array.from(document.querySelectorAll("main > section"), (section) => ({
  section,
  box: bar.querySelector(`input[value="${section.dataset.group}"]`),
  cards: Array.from(section.querySelectorAll("article"), (card) => ({
    card,
    text: Array.from(card.querySelectorAll(".words"), (part) => part.textContent).join(" ").toLowerCase(),
  })),
}));

function filter() {
  const words = document.getElementById("words").value.toLowerCase().split(/\s+/);
  const paper = document.getElementById("paper").value;
  const onlyUnexpected = document.getElementById("unexpected").checked;
  let shown = 0;
  for (const { section, box, cards } of sections) {
    const before = shown;
    for (const { card, text } of cards) {
      const fits = box.checked && (!paper || card.dataset.paper === paper) &&
        (!onlyUnexpected || "unexpected" in card.dataset) && words.every((word) => text.includes(word));
      card.hidden = !fits;
      shown += fits;
    }
    section.hidden = shown === before;
  }
  document.getElementById("shown").value = `${shown} shown`;
}

// A link to a claim that the filter hides would otherwise do nothing.
document.addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  const target = link && document.getElementById(link.getAttribute("href").slice(1));
  if (target) target.hidden = target.closest("section").hidden = false;
});
document.addEventListener("toggle", (event) => {
  for (const link of event.target.querySelectorAll(".shared > a")) {
    link.replaceWith(document.getElementById(link.hash.slice(1)).firstChild.cloneNode(true));
  }
}, true);
bar.addEventListener("input", filter);
bar.hidden = false;
filter();
