package io.vaultfs.search.extract;

/**
 * The text of a file.
 *
 * @param problem why there is none, or empty
 */
public record Extracted(String text, String problem) {
  public static Extracted of(String text) {
    return new Extracted(text, "");
  }

  public static Extracted skipped(String problem) {
    return new Extracted("", problem);
  }
}
