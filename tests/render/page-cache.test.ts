import { expect, test } from 'vitest';
import { PageCache } from '../../src/render/streaming/page-cache.ts';

/** A root with the pages a, b and c below it. Below both a and b is d. Each takes 10 bytes, but c takes 1. */
function setUp() {
  const make = (name, linkCount, finer = []) => ({
    name,
    linkCount,
    bytes: name === 'c' ? 1 : 10,
    holders: 0,
    content: undefined,
    arrive() {
      this.content = { finer: new Map(finer.map((page) => [page, 1])) };
    },
    hold() {
      this.holders++;
    },
    release() {
      if (--this.holders === 0) this.content = undefined;
    },
  });
  const d = make('d', 2);
  const [a, b, c] = [make('a', 1, [d]), make('b', 1, [d]), make('c', 1)];
  const root = make('r', 0, [a, b, c]);
  root.arrive();
  const pages = { a, b, c, d };
  const fetched = [];
  const cache = new PageCache((page) => fetched.push(page));
  /** Asks for the pages until all have come, and gives those that are then there. */
  function settle(names, limit) {
    const requests = [...names].map((name, i) => ({ page: pages[name], priority: 9 - i }));
    do {
      for (const page of fetched.splice(0)) page.arrive();
      cache.choose([root], limit, ({ bytes }) => bytes, requests);
    } while (fetched.length > 0);
    return [...cache.arrived]
      .map(({ name }) => name)
      .sort()
      .join('');
  }
  return { cache, settle, pages };
}

test('a page is taken only with all that link to it', () => {
  expect(setUp().settle('ad', 99)).toBe('ar');
  expect(setUp().settle('abd', 99)).toBe('abdr');
});

test('nothing follows the first page that does not fit, not even one that is there', () => {
  const { settle, cache } = setUp();
  expect(settle('c', 25)).toBe('cr');
  expect(settle('abc', 25)).toBe('ar');
  expect(cache.shortfallOf(cache.arrived)).toEqual({
    missingPages: 0,
    isFinal: true,
    isOverBudget: true,
    priority: 8,
  });
});

test('what is left of the budget keeps the pages that were wanted last', () => {
  const { settle } = setUp();
  settle('a', 30);
  expect(settle('b', 30)).toBe('abr');
  expect(settle('c', 30)).toBe('bcr');
});

test('a page leaves with either of those that link to it', () => {
  const { settle } = setUp();
  settle('abd', 40);
  expect(settle('ac', 40)).toBe('abcr');
  settle('abd', 40);
  expect(settle('a', 29)).toBe('ar');
});

test('a picture that was drawn from a page which does not fit is not final', () => {
  const { settle, cache } = setUp();
  settle('ab', 99);
  const drawnFrom = cache.arrived;
  settle('ab', 25);
  expect(cache.shortfallOf(drawnFrom).isFinal).toBe(false);
});

test('clearing lets go of every page', () => {
  const { settle, cache, pages } = setUp();
  settle('abdc', 99);
  cache.clear();
  expect(Object.values(pages).map(({ holders }) => holders)).toEqual([0, 0, 0, 0]);
});
