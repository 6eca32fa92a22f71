// Chooses the pages to keep within a budget. What a picture is drawn from depends on its requests alone: the most
// urgent ones, up to the first that does not fit. What is left of the budget keeps pages that were wanted earlier.

import { Lineage, type Page } from '../../mesh/pages.ts';

export interface Request<Member> {
  page: Member;
  /** Roughly, the pixels of error that the page removes. None is more urgent than a page that it depends on. */
  priority: number;
}

/** What a picture lacks. */
export interface Shortfall {
  /** Of the pages that fit the budget, those that were not there. */
  missingPages: number;
  /** Whether it was drawn from just the pages that it should be. */
  isFinal: boolean;
  isOverBudget: boolean;
  /** Of the most urgent page that it lacks, or 0. */
  priority: number;
}

export class PageCache<Member extends Page> {
  /** Those that the last requests chose, with the base. */
  wanted: ReadonlySet<Member> = new Set();
  /** Each held page, with the number of the last choice that wanted it. A page comes after those that it depends on. */
  #held = new Map<Member, number>();
  #choiceCount = 0;
  #isOverBudget = false;
  #requests: Request<Member>[] = [];
  readonly #fetch: (page: Member, priority: number) => void;

  constructor(fetch: (page: Member, priority: number) => void) {
    this.#fetch = fetch;
  }

  /** Those that can be drawn from. A page is held only once all that it depends on have arrived. */
  get arrived(): Set<Member> {
    return new Set([...this.#held.keys()].filter(({ content }) => content));
  }

  /** `requests` are the most urgent first. Without them, the last ones stand. The base stays, whatever it takes. */
  choose(
    base: readonly Member[],
    limitBytes: number,
    bytesOf: (page: Member) => number,
    requests = this.#requests,
  ): void {
    const lineage = new Lineage<Member>();
    let bytes = 0;
    const add = (page: Member): void => {
      lineage.add(page);
      bytes += bytesOf(page);
    };
    for (const page of base) add(page);
    const isOverBudget = requests.some(({ page }) => {
      if (!lineage.admits(page)) return false;
      if (bytes + bytesOf(page) > limitBytes) return true;
      add(page);
      return false;
    });
    this.wanted = new Set(lineage.members);
    this.#requests = requests;
    this.#isOverBudget = isOverBudget;

    // A page that is asked for and does not fit must not stay, or the picture would depend on what came before.
    const asked = new Set(requests.map(({ page }) => page));
    const earlier = this.#held;
    for (const [page] of [...earlier].sort((a, b) => b[1] - a[1]))
      if (page.content && !asked.has(page) && lineage.admits(page) && bytes + bytesOf(page) <= limitBytes)
        add(page);

    const now = ++this.#choiceCount;
    this.#held = new Map(
      Array.from(lineage.members, (page) => [page, this.wanted.has(page) ? now : (earlier.get(page) ?? 0)]),
    );
    for (const page of this.#held.keys()) if (!earlier.has(page)) page.hold();
    for (const page of earlier.keys()) if (!this.#held.has(page)) page.release();
    for (const { page, priority } of requests)
      if (!page.content && this.wanted.has(page)) this.#fetch(page, priority);
  }

  /** Of the picture that made the last requests, which was drawn from these pages. */
  shortfallOf(drawnFrom: ReadonlySet<Member>): Shortfall {
    const lacking = this.#requests.filter(({ page }) => !drawnFrom.has(page));
    return {
      missingPages: lacking.filter(({ page }) => this.wanted.has(page)).length,
      isFinal: this.#requests.every(({ page }) => drawnFrom.has(page) === this.wanted.has(page)),
      isOverBudget: this.#isOverBudget,
      priority: lacking[0]?.priority ?? 0,
    };
  }

  clear(): void {
    this.choose([], 0, () => 1, []);
  }
}
