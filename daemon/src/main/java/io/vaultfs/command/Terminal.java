package io.vaultfs.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.control.Console;
import io.vaultfs.fs.ByteText;
import io.vaultfs.text.Escapes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints for a command. On a terminal, control characters are escaped; into a pipe, names go as
 * their own bytes. Messages on standard error are always escaped, so each is one line.
 */
public final class Terminal {
  private static final String CLEAR_LINE = "\r\u001B[K";
  private static final int BUFFER_CHARS = 32 << 10;

  private final Console console;
  private final String terminals;
  private boolean showsProgress;

  public Terminal(Console console, String terminals) {
    this.console = console;
    this.terminals = terminals;
  }

  public Console console() {
    return console;
  }

  public boolean canAsk() {
    return terminals.contains("0");
  }

  /** One of a stream of JSON values. */
  public void jsonLine(Object value) {
    printOwnText(Json.writeLine(value));
  }

  /** Does nothing in a pipe. */
  public void clearScreen() {
    if (terminals.contains("1")) {
      printOwnText("\u001B[H\u001B[J");
    }
  }

  public StyledLine styled() {
    return new StyledLine(this, terminals.contains("1"));
  }

  boolean showsColor() {
    return terminals.contains("1") && !terminals.contains("m");
  }

  /** A note that a person would want and a script would not. */
  public void remark(String text) {
    if (terminals.contains("1")) {
      note(text);
    }
  }

  public void line(String text) {
    lines(List.of(text));
  }

  public void lines(List<String> lines) {
    printLines(lines, Escapes::forTerminal);
  }

  /** Lines of a user's file, in which a tab is layout. */
  public void fileLines(List<String> lines) {
    printLines(
        lines,
        line ->
            Stream.of(line.split("\t", -1))
                .map(Escapes::forTerminal)
                .collect(Collectors.joining("\t")));
  }

  private void printLines(List<String> lines, UnaryOperator<String> escape) {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      text.append(terminals.contains("1") ? escape.apply(line) : line).append('\n');
      if (text.length() > BUFFER_CHARS) {
        printOwnText(text.toString());
        text.setLength(0);
      }
    }
    printOwnText(text.toString());
  }

  /** Rows with their columns aligned. The last column is not padded, so names belong there. */
  public void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size() - 1; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      lines.add(line.append(row.get(row.size() - 1)).toString());
    }
    lines(lines);
  }

  /** Prints text that needs no escaping. */
  public void printOwnText(String text) {
    bytes(ByteText.encode(text));
  }

  public void bytes(byte[] bytes) {
    clearProgress();
    console.out(bytes);
  }

  /** A remark beside the result, on standard error. */
  public void note(String text) {
    clearProgress();
    console.err((Escapes.forTerminal(text) + "\n").getBytes(UTF_8));
  }

  public void error(String message) {
    note("vaultfs: " + message);
  }

  boolean ask(String question) {
    clearProgress();
    return console.ask(Escapes.forTerminal(question));
  }

  void progress(String text) {
    if (terminals.contains("2")) {
      console.err((CLEAR_LINE + text).getBytes(UTF_8));
      showsProgress = true;
    }
  }

  private void clearProgress() {
    if (showsProgress) {
      showsProgress = false;
      console.err(CLEAR_LINE.getBytes(UTF_8));
    }
  }

  /** Such as "1 file" and "3 files". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
