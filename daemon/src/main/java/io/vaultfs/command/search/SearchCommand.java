package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.FreeText;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.search.index.Hit;
import io.vaultfs.search.index.SearchRequest;
import io.vaultfs.search.query.Query;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs search}. */
@Command(
    description = {
      "Finds files by their names and their text, best first.",
      "Syntax: \"a phrase\", OR, -not, prefix*, fuzzy~, tag:, name:, ext:, modified:"
    },
    footer = {
      "  vaultfs search invoice 2026 ext:pdf",
      "  vaultfs search '\"exact words\" -draft modified:7d' --under projects"
    })
public final class SearchCommand extends VaultCommand implements FreeText {
  @Parameters(arity = "1..*", paramLabel = "QUERY", description = "All words must match.")
  private List<String> words;

  @Option(names = "--under", paramLabel = "DIR", description = "Only in this folder.")
  private @Nullable String under;

  @Option(names = "--limit", paramLabel = "N", description = "At most this many hits. Default: 20.")
  private @Nullable Integer limit;

  @Option(names = "--any", description = "One of the words is enough.")
  private boolean any;

  @Option(names = "--history", description = "Also old versions, deleted files and the trash.")
  private boolean history;

  @Override
  protected List<String> paths() {
    return Stream.ofNullable(under).toList();
  }

  @Override
  protected boolean followsLinks() {
    return true;
  }

  @Override
  protected int run(Context context) {
    int wanted = HitPrinter.checkLimit(limit);
    VaultPath top = under == null ? VaultPath.ROOT : context.path(under);
    if (context.history().place(top).occupants().isEmpty()) {
      throw History.unknown(top);
    }
    List<Query> queries =
        UsageException.check(
            () -> Query.parse(String.join(" ", words), any, Instant.now(), context.zone()));
    List<Hit> hits =
        context
            .index()
            .search(new SearchRequest(queries, top, wanted, history), context.progress());
    HitPrinter printer = new HitPrinter(context.terminal());
    report(
        context.terminal(),
        hits.stream().map(HitPrinter.Entry::of).toList(),
        () -> printer.print(hits, limit == null));
    printer.noteBacklog(queries.isEmpty() ? 0 : context.index().backlog());
    return 0;
  }
}
