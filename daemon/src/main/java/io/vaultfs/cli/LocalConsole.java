package io.vaultfs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.control.Console;
import io.vaultfs.fs.VfsException;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;

/** The standard streams of this process. */
final class LocalConsole implements Console {
  /** What a shell shows for a program that a closed pipe has ended. */
  private static final int BROKEN_PIPE_STATUS = 141;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private final OutputStream err = new FileOutputStream(FileDescriptor.err);

  @Override
  public void out(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      if ("Broken pipe".equals(e.getMessage())) {
        Runtime.getRuntime().halt(BROKEN_PIPE_STATUS);
      }
      throw VfsException.io("cannot write the output", e);
    }
  }

  @Override
  public void err(byte[] bytes) {
    try {
      err.write(bytes);
    } catch (IOException e) {
      // There is nowhere left to say so, and the exit status still tells.
    }
  }

  @Override
  public boolean ask(String question) {
    err((question + " [y/N] ").getBytes(UTF_8));
    try {
      String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
      return answer != null && answer.strip().matches("(?i)y|yes");
    } catch (IOException e) {
      return false;
    }
  }
}
