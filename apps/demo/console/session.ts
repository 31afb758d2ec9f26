const TOKEN_KEY = "kc-token";

/** The access token, which lasts as long as the tab. */
export const session = {
  token: () => sessionStorage.getItem(TOKEN_KEY),
  /** Why the last session ended, if the user did not ask for it. */
  endedBecause: undefined as string | undefined,
  onChange: () => {},

  start(token: string): void {
    sessionStorage.setItem(TOKEN_KEY, token);
    session.endedBecause = undefined;
    session.onChange();
  },

  end(reason?: string): void {
    sessionStorage.removeItem(TOKEN_KEY);
    session.endedBecause = reason;
    session.onChange();
  },
};
