package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.text.Sizes;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs log}. */
@Command(
    description = "Lists the versions of a file, oldest first.",
    footer = "  vaultfs log report.odt")
final class LogCommand extends FileCommand {
  @Override
  protected int run(Context context) {
    List<Entry> entries =
        context.history().versions(path(context)).stream()
            .map(version -> new Entry(version.number(), version.time(), version.content().size()))
            .toList();
    var damaged = context.history().damagedVersions(path(context));
    if (!damaged.isEmpty()) {
      context
          .terminal()
          .note("Damaged, and left out: versions " + damaged + "; run 'vaultfs fsck'.");
    }
    return report(
        context.terminal(),
        entries,
        () -> {
          if (entries.isEmpty()) {
            context
                .terminal()
                .note("No versions: none was saved or is kept, or history.ignore matches it.");
          }
          context.terminal().table(entries.stream().map(entry -> entry.row(context)).toList());
        });
  }

  record Entry(long version, Instant time, long size) {
    List<String> row(Context context) {
      return List.of(Long.toString(version), context.format(time), Sizes.format(size));
    }
  }
}
