package io.vaultfs.command;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import java.util.function.Supplier;

/** The command line is wrong. It gives exit status 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }

  /** Reads an argument, and makes a refusal a matter of usage. */
  public static <T> T check(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (VfsException e) {
      UsageException usage = new UsageException(requireNonNull(e.getMessage()));
      usage.initCause(e);
      throw usage;
    }
  }
}
