package io.vaultfs.command.status;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.maintenance.Usage;
import io.vaultfs.text.Sizes;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs stats}. */
@Command(
    description = "Explains every byte that a vault takes.",
    footer = "  vaultfs stats ~/Vault")
public final class StatsCommand extends PlaceCommand {
  private static final int BAR_WIDTH = 30;

  @Override
  protected int run(Context context) {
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
