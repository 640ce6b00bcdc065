package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.control.Console;
import java.io.ByteArrayOutputStream;

/** A console that keeps what a command prints, and answers every question with no. */
public class Transcript implements Console {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final ByteArrayOutputStream both = new ByteArrayOutputStream();

  @Override
  public final void out(byte[] bytes) {
    out.writeBytes(bytes);
    both.writeBytes(bytes);
  }

  @Override
  public final void err(byte[] bytes) {
    err.writeBytes(bytes);
    both.writeBytes(bytes);
  }

  @Override
  public boolean ask(String question) {
    return false;
  }

  public final String stdout() {
    return out.toString(UTF_8);
  }

  public final String stderr() {
    return err.toString(UTF_8);
  }

  /** Both streams, in the order in which they were written. */
  public final String all() {
    return both.toString(UTF_8);
  }
}
