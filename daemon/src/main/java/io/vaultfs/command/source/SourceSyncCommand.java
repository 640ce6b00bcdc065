package io.vaultfs.command.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.source.Source;
import io.vaultfs.source.SourceRegistry;
import io.vaultfs.source.SyncJob;
import io.vaultfs.source.SyncOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs source sync}. */
@Command(
    description =
        "Brings in what has changed at a source, or at all. Exits with 1 if a file failed or was held back.",
    footer = "  vaultfs source sync camera")
final class SourceSyncCommand extends VaultCommand {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: all sources.")
  private @Nullable String name;

  @Option(
      names = "--allow-empty",
      description =
          "Follow a source that looks wiped, replaced or unplugged, and delete or replace its files.")
  private boolean allowEmpty;

  @Option(
      names = "--overwrite",
      description =
          "Follow the source also where that replaces or deletes what was made in the vault.")
  private boolean overwrite;

  @Option(
      names = "--keep-missing",
      description = "Delete nothing: what the source no longer has becomes the vault's own.")
  private boolean keepMissing;

  @Override
  protected Needs needs() {
    return super.needs().writing(true);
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
    SyncOptions options = new SyncOptions(allowEmpty, overwrite, keepMissing);
    boolean failed = false;
    for (Source source : chosen) {
      String own = source.name().toString();
      try {
        SourceLine line = SourceLine.of(sources.sync(own, options, context.progress()), context);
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
    if (chosen.size() > 1 && (failed || lines.stream().anyMatch(line -> !line.held().isEmpty()))) {
      terminal.error("if you pass an option, name the source too, or it applies to all of them");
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
