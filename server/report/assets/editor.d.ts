/** What VS Code gives the script of a panel. A report has none. */
declare const acquireVsCodeApi:
  | (() => {
      postMessage(message: ({ type: 'wish' } & Wish) | { type: 'reveal'; rule: number; keepFocus: boolean }): void;
      getState(): Wish | undefined;
      setState(state: Wish): void;
    })
  | undefined;
