import { loadEnvironment } from '../io/loading/load-environment.ts';
import type { Environment } from '../mesh/environment.ts';

/** Follows the `environment` attribute. The earlier environment stays until the next has come. */
export class EnvironmentLoader {
  environment: Environment | undefined;
  failure: Error | undefined;
  readonly #onChange: () => void;
  #url: string | undefined;
  #loading: AbortController | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isLoading(): boolean {
    return this.#loading !== undefined;
  }

  follow(url: string | undefined): void {
    if (url === this.#url) return;
    this.#url = url;
    this.#loading?.abort();
    this.#loading = this.failure = undefined;
    if (url === undefined) this.environment = undefined;
    else void this.#load(url);
  }

  async #load(url: string): Promise<void> {
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    const outcome = await loadEnvironment(url, { signal }).catch((error: Error) => error);
    if (signal.aborted) return;
    this.#loading = undefined;
    if (outcome instanceof Error) this.failure = outcome;
    else this.environment = outcome;
    this.#onChange();
  }
}
