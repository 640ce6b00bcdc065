package io.vaultfs.command.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Context;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.source.Source;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.source.SyncJob;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs source sync}. */
@Command(
    description =
        "Brings in what has changed at a source, or at all. Exits with 1 if a file could not be.",
    footer = "  vaultfs source sync camera")
public final class SourceSyncCommand extends VaultCommand {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: all sources.")
  private @Nullable String name;

  @Option(
      names = "--allow-empty",
      description = "Believe a source that has become empty, and delete its files.")
  private boolean allowEmpty;

  @Override
  protected boolean writes() {
    return true;
  }

  @Override
  protected int run(Context context) {
    context.requireMainTree("source sync");
    SourceRegistry sources = context.vault().sources();
    List<Source> chosen =
        name == null
            ? sources.list().stream().filter(sources::isReachable).toList()
            : List.of(sources.get(name));
    if (chosen.isEmpty()) {
      throw new VfsException(
          Reason.NOT_FOUND, "the vault has no source; add one with 'vaultfs source add'");
    }
    Terminal terminal = context.terminal();
    List<SourceLine> lines = new ArrayList<>();
    boolean failed = false;
    for (Source source : chosen) {
      String own = source.name().toString();
      try {
        SourceLine line = SourceLine.of(sources.sync(own, allowEmpty, context.progress()), context);
        line.errors().forEach(terminal::error);
        if (!wantsJson()) {
          terminal.line(own + ": " + line.counts());
        }
      } catch (VfsException e) {
        failed = true;
        terminal.error(requireNonNull(e.getMessage()));
      }
      lines.add(SourceLine.of(sources.get(own), context));
    }
    report(terminal, lines, () -> {});
    return !failed
            && lines.stream()
                .map(SourceLine::job)
                .allMatch(
                    job -> job != null && job.state() == SyncJob.State.DONE && job.failed() == 0)
        ? 0
        : 1;
  }
}
