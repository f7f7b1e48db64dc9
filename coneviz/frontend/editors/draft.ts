/** Text that the address does not hold yet, kept for a reload of this browser tab alone. */

import { inVoila } from "../page/host";
import { withTabStorage } from "../page/tab_storage";

interface Stored {
  text: string;
  /** The kernel's last texts. After a reload, the box opens with one of them. */
  before: string[];
  visit: number;
}

/** The address has followed the kernel within this time. */
const ADDRESS_MILLISECONDS = 1500;

export class Draft {
  private readonly key: string;
  private before: string[] = [];
  private timer: number | undefined;

  constructor(name: string) {
    this.key = `coneviz draft ${location.pathname} ${name}`;
  }

  /** Keep `text`, which was typed while the kernel had `known`. */
  keep(text: string, known: string): void {
    clearTimeout(this.timer);
    this.before = [...new Set([...this.before, known])].slice(-3);
    const stored: Stored = { text, before: this.before, visit: performance.timeOrigin };
    withStorage((storage) => storage.setItem(this.key, JSON.stringify(stored)));
  }

  /** The kernel has the text. */
  release(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.forget(), ADDRESS_MILLISECONDS);
  }

  /** What was typed before the reload, if it was typed over the text `shown`. */
  recover(shown: string): string | undefined {
    return withStorage((storage) => {
      const stored: Stored | null = JSON.parse(storage.getItem(this.key) ?? "null");
      if (!stored || stored.visit === performance.timeOrigin) return undefined;
      this.forget();
      return stored.before.includes(shown) && stored.text !== shown ? stored.text : undefined;
    });
  }

  private forget(): void {
    this.before = [];
    withStorage((storage) => storage.removeItem(this.key));
  }
}

function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  return inVoila() ? withTabStorage(use) : undefined;
}
