package io.vaultfs.search.match;

import java.util.List;

/**
 * A piece of a file's text, with a space for each line end.
 *
 * @param highlights the matches in it, in order. With none, it is the start of the text.
 */
public record Snippet(String text, List<Span> highlights, long firstLine, long lastLine) {
  static final Snippet NONE = new Snippet("", List.of(), 1, 1);

  /** From one index of a string up to another. */
  public record Span(int start, int end) {}
}
