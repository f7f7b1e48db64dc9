// What is wrong with the layout of the current step, as a list of sentences.
async (textMayScroll) => {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  const PARTS = `canvas, button, summary, .coneviz-bar, .coneviz-readout, .coneviz-legend,
    .coneviz-player-transport, .coneviz-player-sentence`;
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
  if (over > 1 && !textMayScroll) faults.push(`the text and its tasks are ${Math.ceil(over)} px too tall`);
  const isAtItsTop = !prose.querySelector('[data-line="read"]'); // A proof scrolls to its line.
  if (isAtItsTop && box(text).top < (isStacked ? room.bottom : room.top) - 1)
    faults.push("the text is covered");
  if (isStacked && room.height < 340) faults.push(`the figure has only ${room.height} px`);
  for (const formula of [prose, step].flatMap((part) => [...part.querySelectorAll("mjx-math")])) {
    if (
      formula.checkVisibility({ visibilityProperty: true }) &&
      box(formula).right > box(text).right + 1
    )
      faults.push(`a formula is cut off: ${formula.parentElement.textContent}`);
  }
  if (prose.querySelector("mjx-merror") || step.querySelector("mjx-merror")) faults.push("bad TeX");

  const isWithin = (inner, outer) =>
    inner.top >= outer.top - 1 &&
    inner.bottom <= outer.bottom + 1 &&
    inner.left >= outer.left - 1 &&
    inner.right <= outer.right + 1;
  const isShown = (part) =>
    part.checkVisibility({ visibilityProperty: true }) && box(part).width * box(part).height > 1;
  const nameOf = (part) => part.closest("[class*=coneviz]").classList[0];
  const canvases = [...stage.querySelectorAll(".coneviz-surface canvas")].filter(isShown);
  const side = (canvas) => Math.floor(Math.min(box(canvas).width, box(canvas).height));
  if (!canvases.some((canvas) => side(canvas) >= 120))
    faults.push("no picture of at least 120 px is in view");
  for (const canvas of canvases) {
    if (side(canvas) < 90) faults.push(`${nameOf(canvas)} has only ${side(canvas)} px`);
  }
  for (const part of [...stage.querySelectorAll(PARTS)].filter(isShown)) {
    for (let around = part.parentElement; stage.contains(around); around = around.parentElement) {
      const clips = around === stage || getComputedStyle(around).overflow !== "visible";
      if (clips && !isWithin(box(part), box(around)))
        faults.push(`${nameOf(part)} is cut off by ${nameOf(around)}`);
    }
  }
  for (const part of stage.querySelectorAll("*")) {
    if (!/auto|scroll/.test(getComputedStyle(part).overflow)) continue;
    if (part.scrollWidth > part.clientWidth + 1) faults.push(`${nameOf(part)} is too wide`);
    if (part.scrollHeight > part.clientHeight + 1) faults.push(`${nameOf(part)} is too tall`);
  }
  for (const heading of stage.querySelectorAll(".coneviz-player-heading")) {
    if (heading.scrollWidth > heading.clientWidth) faults.push(`"${heading.textContent}" is cut off`);
  }
  const failure = stage.querySelector("[data-failed=true]");
  if (failure) faults.push(failure.textContent);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  const hall = document.documentElement.dataset.cvHall ? " in full screen" : "";
  return faults.map((fault) => `${name}, ${innerWidth}×${innerHeight}${hall}: ${fault}`);
}
