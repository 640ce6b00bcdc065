package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Version;
import io.vaultfs.history.When;
import io.vaultfs.text.Escapes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs diff}. */
@Command(
    description =
        "Shows what changed in a text file: in its last save, since version N, or from N to M.",
    footer = "  vaultfs diff notes.txt 3 5")
final class DiffCommand extends FileCommand {
  private static final int MAX_BYTES = 16 << 20;

  @Parameters(index = "1", arity = "0..1", paramLabel = "N", description = "The older version.")
  private @Nullable Long older;

  @Parameters(index = "2", arity = "0..1", paramLabel = "M", description = "Default: the file now.")
  private @Nullable Long newer;

  @Override
  protected int run(Context context) {
    VaultPath path = path(context);
    List<Version> versions = context.history().versions(path);
    byte[] after = read(context, newer);
    Long from = older;
    if (from == null && !versions.isEmpty()) {
      // Content that is still being written is compared with the last version, else that with its
      // own.
      int last = versions.size() - 1;
      int index =
          Arrays.equals(after, read(context, versions.get(last).number())) ? last - 1 : last;
      if (index < 0 && versions.get(0).number() > 1) {
        throw new VfsException(
            Reason.NOT_FOUND, "the earlier versions of " + path + " have been pruned");
      }
      from = index < 0 ? null : versions.get(index).number();
    }
    byte[] before = from == null ? new byte[0] : read(context, from);
    List<String> lines =
        UnifiedDiff.between(
            from == null ? "/dev/null" : label(path, from),
            before,
            label(path, newer),
            after,
            context.progress());
    Result result =
        new Result(
            path, from, newer, lines.stream().map(l -> l + "\n").collect(Collectors.joining()));
    return report(context.terminal(), result, () -> context.terminal().fileLines(lines));
  }

  private static String label(VaultPath path, @Nullable Long version) {
    return Escapes.forTerminal(path.toString())
        + "\t"
        + (version == null ? "now" : "version " + version);
  }

  private byte[] read(Context context, @Nullable Long version) {
    When when = version == null ? When.LATEST : new When.Numbered(version);
    try (OpenFile file = context.history().open(path(context), when)) {
      if (file.size() > MAX_BYTES) {
        throw new VfsException(
            Reason.FILE_TOO_BIG, "diff is limited to 16 MiB; compare the files in .vault/versions");
      }
      ByteBuffer bytes = ByteBuffer.allocate((int) file.size());
      file.read(0, bytes);
      return bytes.array();
    }
  }

  record Result(VaultPath path, @Nullable Long from, @Nullable Long to, String diff) {}
}
