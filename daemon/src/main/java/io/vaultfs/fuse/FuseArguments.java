package io.vaultfs.fuse;

import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.ffi.StandardStreams;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.LongSupplier;

/** The {@code struct fuse_args} that both libraries take their options in. */
public final class FuseArguments {
  public static final int BYTES = 24;
  public static final int ARGV = 8;

  private FuseArguments() {}

  /** A command line that gives the options. */
  public static List<String> words(List<String> options) {
    StringJoiner joined = new StringJoiner(",");
    options.forEach(option -> joined.add(option.replace("\\", "\\\\").replace(",", "\\,")));
    return List.of("vaultfs", "-o", joined.toString());
  }

  public static long of(Arena arena, List<String> options) {
    List<String> words = words(options);
    long arguments = arena.allocate(BYTES);
    Memory.IO.putInt(arguments, words.size());
    Memory.IO.putLong(arguments + ARGV, arena.strings(words));
    return arguments;
  }

  /**
   * Runs a step of mounting that returns 0 on failure, and makes what libfuse printed the error.
   */
  public static long attempt(Path point, LongSupplier step) {
    long[] result = {0};
    String said = StandardStreams.captureErrors(() -> result[0] = step.getAsLong());
    if (result[0] == 0) {
      throw new VfsException(Reason.NOT_PERMITTED, "cannot mount on " + point + ": " + said);
    }
    return result[0];
  }
}
