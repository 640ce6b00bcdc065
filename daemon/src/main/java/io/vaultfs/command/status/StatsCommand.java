package io.vaultfs.command.status;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.maintenance.Usage;
import io.vaultfs.text.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code vaultfs stats}. */
@Command(
    description = "Explains every byte that a vault takes, or shows what its mount is being asked.",
    footer = {"  vaultfs stats ~/Vault", "  vaultfs stats --watch ~/Vault"})
final class StatsCommand extends PlaceCommand {
  private static final int BAR_WIDTH = 30;

  @Option(
      names = "--watch",
      description = "Each second, show the rate and the time of each operation.")
  private boolean watch;

  @Option(names = "--count", paramLabel = "N", description = "With --watch, end after N seconds.")
  private @Nullable Long count;

  @Override
  protected void checkUsage() {
    if (count != null && (!watch || count < 0)) {
      throw new UsageException("--count needs --watch, and a number that is 0 or more");
    }
  }

  @Override
  protected int run(Context context) {
    if (watch) {
      Daemon daemon =
          context
              .daemon()
              .orElseThrow(
                  () ->
                      new VfsException(
                          Reason.NOT_FOUND,
                          "the vault is not mounted, so there is nothing to watch"));
      new Rates(daemon, context).watch(count == null ? Long.MAX_VALUE : count, wantsJson());
      return 0;
    }
    Usage usage = context.vault().usage(context.progress());
    return report(context.terminal(), usage, () -> print(usage, context.terminal()));
  }

  private static void print(Usage usage, Terminal terminal) {
    long total = usage.totalBytes();
    terminal.lines(
        List.of(
            Terminal.count(usage.files(), "file")
                + " and "
                + Terminal.count(usage.folders(), "folder")
                + " hold "
                + Sizes.format(usage.fileBytes())
                + ". The vault takes "
                + Sizes.format(total)
                + ".",
            "",
            bar("live", usage.liveBytes(), total),
            bar("history", usage.historyBytes(), total),
            bar("snapshots", usage.snapshotBytes(), total),
            bar("garbage", usage.garbageBytes(), total),
            bar("metadata", usage.metadataBytes(), total),
            bar("index", usage.indexBytes(), total),
            bar("log, other", usage.otherBytes(), total),
            "",
            "Deduplication saved "
                + Sizes.format(usage.savedByDeduplication())
                + " and compression "
                + Sizes.format(usage.savedByCompression())
                + "."));
    if (!usage.largestHistories().isEmpty()) {
      terminal.lines(List.of("", "Largest holders of history:"));
      terminal.table(
          usage.largestHistories().stream()
              .map(holder -> List.of("", Sizes.format(holder.bytes()), holder.path().toString()))
              .toList());
    }
  }

  private static String bar(String label, long bytes, long total) {
    int filled = (int) Math.round((double) BAR_WIDTH * bytes / Math.max(1, total));
    return String.format("  %-10s %10s  %s", label, Sizes.format(bytes), "█".repeat(filled))
        .stripTrailing();
  }
}
