/**
 * The key of a method that gives a small, plain stand-in for its value, to be shown to a person. kdb+ values have it
 * and @kc/log calls it. The key is in the global registry, because every package has its own copy of this file.
 */
export const PREVIEW: unique symbol = Symbol.for("@kc/log.preview");
