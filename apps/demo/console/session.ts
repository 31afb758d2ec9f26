const tokenKey = "kc-token";

/** The access token, which lasts as long as the tab. */
export const session = {
  token: () => sessionStorage.getItem(tokenKey),
  /** Why the last session ended, if the user did not ask for it. */
  endedBecause: undefined as string | undefined,
  onChange: () => {},

  start(token: string): void {
    sessionStorage.setItem(tokenKey, token);
    session.endedBecause = undefined;
    session.onChange();
  },

  end(reason?: string): void {
    sessionStorage.removeItem(tokenKey);
    session.endedBecause = reason;
    session.onChange();
  },
};
