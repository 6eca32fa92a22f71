/** Calls `listener` when the element's size or the screen's pixel ratio changes, until `signal` ends that. */
export function watchSize(element: Element, listener: () => void, signal: AbortSignal): void {
  const observer = new ResizeObserver(listener);
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());

  const watchRatio = (): void => {
    const changed = (): void => {
      watchRatio();
      listener();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, {
      once: true,
      signal,
    });
  };
  watchRatio();
}
