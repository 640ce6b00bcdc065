package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.UsageException;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code vaultfs cat}. */
@Command(
    description = "Prints a file as it is or was.",
    footer = "  vaultfs cat notes.txt --at '10 minutes ago'")
public final class CatCommand extends FileCommand {
  private static final Pattern RANGE = Pattern.compile("([1-9]\\d{0,17})?(:([1-9]\\d{0,17})?)?");
  private static final int BLOCK_BYTES = 256 << 10;
  private static final int MAX_JSON_BYTES = 16 << 20;

  @Mixin private WhenOptions when;

  @Option(names = "--lines", paramLabel = "A:B", description = "Only lines A to B, counted from 1.")
  private String lines = ":";

  @Override
  protected int run(Context context) {
    LineRange range = range();
    ByteArrayOutputStream collected = new ByteArrayOutputStream();
    try (OpenFile file = context.history().open(path(context), when.resolve(context))) {
      ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
      for (long at = 0; !range.isDone() && file.read(at, block.clear()) > 0; at += BLOCK_BYTES) {
        byte[] part = range.select(block.array(), block.position());
        if (!wantsJson()) {
          context.terminal().bytes(part);
        } else if (collected.size() + part.length <= MAX_JSON_BYTES) {
          collected.writeBytes(part);
        } else {
          throw new VfsException(Reason.FILE_TOO_BIG, "--json is limited to 16 MiB; use --lines");
        }
      }
    }
    Result result = new Result(path(context), ByteText.decode(collected.toByteArray()));
    return report(context.terminal(), result, () -> {});
  }

  private LineRange range() {
    Matcher range = RANGE.matcher(lines);
    if (range.matches() && !lines.isEmpty()) {
      long first = range.group(1) == null ? 1 : Long.parseLong(range.group(1));
      long open = range.group(2) == null ? first : Long.MAX_VALUE;
      long last = range.group(3) == null ? open : Long.parseLong(range.group(3));
      if (first <= last) {
        return new LineRange(first, last);
      }
    }
    throw new UsageException("'" + lines + "' is not a range of lines; write it like 10:20");
  }

  record Result(VaultPath path, String text) {}
}
