package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.search.index.Hit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs similar}. */
@Command(
    description = "Finds the files that are closest in meaning to one.",
    footer = "  vaultfs similar report.odt --limit 5")
final class SimilarCommand extends VaultCommand {
  @Parameters(paramLabel = "PATH", description = "A file with text.")
  private String path;

  @Option(names = "--under", paramLabel = "DIR", description = "Only in this folder.")
  private @Nullable String under;

  @Option(names = "--limit", paramLabel = "N", description = "At most this many hits. Default: 20.")
  private @Nullable Integer limit;

  @Override
  protected Needs needs() {
    return super.needs().paths(path, under).followingLinks();
  }

  @Override
  protected int run(Context context) {
    VaultPath top = under == null ? VaultPath.ROOT : context.path(under);
    if (context.history().typesAt(top).isEmpty()) {
      throw History.unknown(top);
    }
    List<Hit> hits =
        context
            .index()
            .similar(context.path(path), top, HitPrinter.checkLimit(limit), context.progress());
    HitPrinter printer = new HitPrinter(context.terminal());
    report(
        context.terminal(),
        hits.stream().map(HitPrinter.Entry::of).toList(),
        () -> printer.print(hits, false));
    printer.noteBacklog(context.index().backlog(true));
    return 0;
  }
}
