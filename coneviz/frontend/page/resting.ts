/** Telling the kernel of a change only once it has come to rest. */

const REST_MILLISECONDS = 150;

/** Saves a model's changes once they have rested, as a camera does when it has been turned. */
export function savingAtRest(model: { save_changes(): void }): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => model.save_changes(), REST_MILLISECONDS);
  };
}
