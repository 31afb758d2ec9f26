// Tells changesets how to word a changelog. Its own form starts each entry with a commit's hash, which helps no user.
export default {
  /** @param {{ summary: string }} changeset */
  getReleaseLine: ({ summary }) => `\n${summary}\n`,
  /**
   * @param {unknown} _changesets
   * @param {{ name: string, newVersion: string }[]} updated
   */
  getDependencyReleaseLine: (_changesets, updated) =>
    updated.length === 0
      ? ""
      : `It needs ${updated.map(({ name, newVersion }) => `${name} ${newVersion}`).join(", ")}.`,
};
