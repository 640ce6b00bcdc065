package io.vaultfs.command.source;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.source.SyncJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;

/** {@code vaultfs source list}. */
@Command(
    description = "Lists the sources, each with its last job.",
    footer = "  vaultfs source list")
final class SourceListCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    List<SourceLine> sources =
        context.vault().sources().list().stream()
            .map(source -> SourceLine.of(source, context))
            .toList();
    List<String> lines = new ArrayList<>();
    for (SourceLine source : sources) {
      SyncJob job = source.job();
      String state =
          job == null
              ? ""
              : context.format(job.started())
                  + ", "
                  + (source.interrupted()
                      ? "interrupted"
                      : job.state().name().toLowerCase(Locale.ROOT))
                  + ": ";
      lines.addAll(
          List.of(
              source.name() + "  " + source.uri() + " -> " + source.dir(),
              "  " + state + source.counts()));
      source.errors().forEach(error -> lines.add("  " + error));
    }
    return report(context.terminal(), sources, () -> context.terminal().lines(lines));
  }
}
