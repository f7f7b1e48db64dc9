// What is wrong with the layout of the current step, as a list of sentences.
() => {
  const PARTS = ".coneviz-bar, .coneviz-readout, .coneviz-player-transport";
  const name = document.querySelector(".coneviz-header").dataset.step;
  const step = document.querySelector(`.coneviz-step[data-name="${name}"]`);
  const cells = [...document.querySelectorAll(".jp-Cell")];
  const prose = cells[cells.indexOf(step.closest(".jp-Cell")) - 1];
  const stage = document.querySelector(".coneviz-deck-stage");
  const floor = document.querySelector(".coneviz-deck-bar").getBoundingClientRect().top;
  const box = (part) => part.getBoundingClientRect(),
    room = box(stage),
    faults = [];
  const isStacked = room.left === 0;

  const text = prose.querySelector(".jp-RenderedMarkdown");
  const over = Math.max(box(step).bottom, box(text).bottom) - floor;
  if (over > 1) faults.push(`the text and its tasks are ${Math.ceil(over)} px too tall`);
  if (box(text).top < (isStacked ? room.bottom : room.top) - 1) faults.push("the text is covered");
  for (const formula of [prose, step].flatMap((part) => [...part.querySelectorAll("mjx-math")])) {
    if (
      formula.checkVisibility({ visibilityProperty: true }) &&
      box(formula).right > box(text).right + 1
    )
      faults.push(`a formula is cut off: ${formula.parentElement.textContent}`);
  }
  if (prose.querySelector("mjx-merror") || step.querySelector("mjx-merror")) faults.push("bad TeX");

  const inRoom = ({ top, bottom, left, right }) =>
    top >= room.top - 1 &&
    bottom <= room.bottom + 1 &&
    left >= room.left - 1 &&
    right <= room.right + 1;
  const pictures = [...stage.querySelectorAll("canvas")].map(box).filter(inRoom);
  if (!pictures.some(({ width, height }) => Math.min(width, height) >= 120))
    faults.push("no picture of at least 120 px is in view");
  for (const part of stage.querySelectorAll(PARTS)) {
    if (part.offsetHeight && !inRoom(box(part))) faults.push(`${part.className} is cut off`);
  }
  for (const heading of stage.querySelectorAll(".coneviz-player-heading")) {
    if (heading.scrollWidth > heading.clientWidth) faults.push(`"${heading.textContent}" is cut off`);
  }
  const failure = stage.querySelector("[data-failed=true]");
  if (failure) faults.push(failure.textContent);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return faults.map((fault) => `${name}, ${innerWidth} px wide: ${fault}`);
}
