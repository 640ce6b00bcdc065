package io.vaultfs.search.meaning;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts text into passages: at the ends of paragraphs, and within long ones at places that the text
 * itself picks. An edit therefore leaves the passages away from it as they were.
 */
final class Passages {
  /** The rest of a longer file is found by its words only. */
  static final int MAX_PASSAGES = 2000;

  /** A shorter paragraph, such as a heading, stays with the next, */
  private static final int MIN_PARAGRAPH_CHARS = 80;

  /** until there is this much of them. */
  private static final int MIN_CHARS = 200;

  private static final int LONG_CHARS = 700;

  /** About the 256 tokens that the model reads. */
  private static final int MAX_CHARS = 1100;

  private static final int MAX_PIECE_CHARS = 300;

  /** A character of Chinese or Japanese is a token, where an English token has four. */
  private static final int WIDE_WEIGHT = 4;

  private final List<Passage> passages = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private int weight;
  private long paragraphChars;
  private long firstLine;
  private long lastLine;

  private Passages() {}

  static List<Passage> of(String text) {
    Passages cutter = new Passages();
    long line = 1;
    for (int at = 0; at < text.length() && cutter.passages.size() < MAX_PASSAGES; line++) {
      int feed = text.indexOf('\n', at);
      int end = feed < 0 ? text.length() : feed;
      cutter.addLine(text.substring(at, end).strip(), line);
      at = end + 1;
    }
    cutter.cut();
    return cutter.passages.subList(0, Math.min(MAX_PASSAGES, cutter.passages.size()));
  }

  private void addLine(String line, long number) {
    for (int at = 0; at < line.length() && passages.size() < MAX_PASSAGES; ) {
      int end = endOfPiece(line, at);
      add(line.substring(at, end).strip().replaceAll("\\s+", " "), number);
      at = end;
    }
    // A line that long is a paragraph by itself, as in extracted documents.
    if (line.length() >= MIN_CHARS
        || (line.isEmpty() && (paragraphChars >= MIN_PARAGRAPH_CHARS || weight >= MIN_CHARS))) {
      cut();
    }
    paragraphChars = line.isEmpty() ? 0 : paragraphChars + line.length();
  }

  /** The end of the line or of a sentence, or else the last space that there is room for. */
  private static int endOfPiece(String line, int from) {
    int space = -1;
    int at = from;
    for (int room = MAX_PIECE_CHARS;
        at < line.length() && room > 0;
        at += Character.charCount(line.codePointAt(at))) {
      char c = line.charAt(at);
      if (at > from
          && ((c == ' ' && ".!?".indexOf(line.charAt(at - 1)) >= 0)
              || line.charAt(at - 1) == '。')) {
        return at;
      }
      space = c == ' ' && at > from ? at : space;
      room -= weightOf(c);
    }
    return at == line.length() || space < 0 ? at : space;
  }

  private static int weightOf(int c) {
    return c >= 0x2E80 ? WIDE_WEIGHT : 1;
  }

  private void add(String piece, long line) {
    int pieceWeight = piece.chars().map(Passages::weightOf).sum() + 1;
    if (weight + pieceWeight > MAX_CHARS) {
      cut();
    }
    firstLine = text.isEmpty() ? line : firstLine;
    lastLine = line;
    text.append(text.isEmpty() ? "" : " ").append(piece);
    weight += pieceWeight;
    if (weight >= LONG_CHARS && Math.floorMod(piece.hashCode(), 3) == 0) {
      cut();
    }
  }

  private void cut() {
    if (text.chars().anyMatch(Character::isLetter)) {
      passages.add(new Passage(text.toString(), firstLine, lastLine));
    }
    text.setLength(0);
    weight = 0;
  }
}
