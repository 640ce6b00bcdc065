package io.vaultfs.command;

import io.vaultfs.text.Escapes;

/** One line of output in several styles. Into a pipe it goes as plain text. */
public final class StyledLine {
  private final Terminal terminal;
  private final boolean onTerminal;
  private final StringBuilder line = new StringBuilder();

  StyledLine(Terminal terminal, boolean onTerminal) {
    this.terminal = terminal;
    this.onTerminal = onTerminal;
  }

  public StyledLine plain(String text) {
    line.append(onTerminal ? Escapes.forTerminal(text) : text);
    return this;
  }

  public StyledLine faint(String text) {
    return styled(text, "2");
  }

  public StyledLine path(String text) {
    return styled(text, "35");
  }

  public StyledLine highlighted(String text) {
    return styled(text, "1;31");
  }

  /** {@code rgb} has a byte each for red, green and blue. */
  public StyledLine colored(String text, int rgb) {
    return styled(text, "38;2;" + (rgb >> 16) + ";" + (rgb >> 8 & 0xFF) + ";" + (rgb & 0xFF));
  }

  private StyledLine styled(String text, String code) {
    if (!terminal.showsColor() || text.isEmpty()) {
      return plain(text);
    }
    line.append("\u001B[")
        .append(code)
        .append('m')
        .append(Escapes.forTerminal(text))
        .append("\u001B[m");
    return this;
  }

  public void print() {
    terminal.printOwnText(line + "\n");
  }
}
