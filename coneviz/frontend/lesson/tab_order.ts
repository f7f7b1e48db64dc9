/** The figure comes first in the page, but for the Tab key it stands just before the current step. */

/**
 * Call this when Tab is pressed. `current` holds the step's text and its tasks, and `others` those
 * of every other step.
 */
export function guideTab(event: KeyboardEvent, current: HTMLElement[], others: HTMLElement[]) {
  const [text] = current;
  if (!text) return;
  const isCovered = document.documentElement.dataset.cvHall === "figure";
  if (!isCovered && others.some((part) => part.contains(document.activeElement))) {
    event.preventDefault();
    text.focus({ preventScroll: true });
    return;
  }
  const isEarlier = (cell: Element) =>
    text.compareDocumentPosition(cell) & Node.DOCUMENT_POSITION_PRECEDING;
  const skipped = [...document.querySelectorAll<HTMLElement>(".jp-Cell")].filter(
    (cell) => !cell.querySelector(".coneviz-header") && (isCovered || isEarlier(cell)),
  );
  const setInert = (inert: boolean) => {
    for (const cell of skipped) cell.inert = inert;
  };
  // The browser moves the focus once this event is over, and passes over what is inert.
  setInert(true);
  setTimeout(() => setInert(false));
}
