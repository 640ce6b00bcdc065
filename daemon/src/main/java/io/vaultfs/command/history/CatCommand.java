package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.UsageException;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.When;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code vaultfs cat}. */
@Command(
    description = "Prints a file as it is or was.",
    footer = "  vaultfs cat notes.txt --at '10 minutes ago'")
final class CatCommand extends FileCommand {
  private static final Pattern RANGE = Pattern.compile("([1-9]\\d{0,17})?(:([1-9]\\d{0,17})?)?");
  private static final int BLOCK_BYTES = 256 << 10;
  private static final int MAX_JSON_BYTES = 16 << 20;

  @Mixin private WhenOptions when;

  @Option(
      names = "--lines",
      paramLabel = "A:B",
      description =
          "Only lines A to B, counted from 1 as search does. Of a PDF, an office file or a mail, those of its text.")
  private @Nullable String lines;

  @Override
  protected int run(Context context) {
    LineRange range = range(Objects.requireNonNullElse(lines, ":"));
    ByteArrayOutputStream collected = new ByteArrayOutputStream();
    Consumer<byte[]> out =
        wantsJson() ? part -> collect(part, collected) : context.terminal()::bytes;
    When state = when.resolve(context);
    try (OpenFile file = context.history().open(path(context), state)) {
      Optional<byte[]> text =
          lines == null
              ? Optional.empty()
              : FileText.converted(context, path(context), state, file);
      if (text.isPresent()) {
        out.accept(range.select(text.get(), text.get().length));
      } else {
        ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
        for (long at = 0; !range.isDone() && file.read(at, block.clear()) > 0; at += BLOCK_BYTES) {
          out.accept(range.select(block.array(), block.position()));
        }
      }
    }
    Result result = new Result(path(context), ByteText.decode(collected.toByteArray()));
    return report(context.terminal(), result, () -> {});
  }

  private static void collect(byte[] part, ByteArrayOutputStream collected) {
    if (collected.size() + part.length > MAX_JSON_BYTES) {
      throw new VfsException(Reason.FILE_TOO_BIG, "--json is limited to 16 MiB; use --lines");
    }
    collected.writeBytes(part);
  }

  private static LineRange range(String lines) {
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
