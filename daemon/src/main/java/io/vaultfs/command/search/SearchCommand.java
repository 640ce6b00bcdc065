package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.FreeText;
import io.vaultfs.command.Needs;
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
final class SearchCommand extends VaultCommand implements FreeText {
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

  @Option(names = "--semantic", description = "By meaning instead of words.")
  private boolean semantic;

  @Option(names = "--hybrid", description = "By both meaning and any of the words.")
  private boolean hybrid;

  @Option(names = "--exact", description = "With --semantic, compare every passage. It is slower.")
  private boolean exact;

  private SearchRequest.Way way() {
    if (Stream.of(history, semantic, hybrid).filter(given -> given).count() > 1
        || (exact && !semantic)) {
      throw new UsageException(
          "give only one of --history, --semantic and --hybrid, and --exact only with --semantic");
    }
    if (semantic) {
      return exact ? SearchRequest.Way.EXACT_MEANING : SearchRequest.Way.MEANING;
    }
    return hybrid
        ? SearchRequest.Way.HYBRID
        : history ? SearchRequest.Way.HISTORY : SearchRequest.Way.WORDS;
  }

  @Override
  protected Needs needs() {
    return super.needs().paths(under).followingLinks();
  }

  @Override
  protected int run(Context context) {
    SearchRequest.Way way = way();
    int wanted = HitPrinter.checkLimit(limit);
    VaultPath top = under == null ? VaultPath.ROOT : context.path(under);
    if (context.history().typesAt(top).isEmpty()) {
      throw History.unknown(top);
    }
    List<Query> queries =
        UsageException.check(
            () ->
                Query.parse(
                    String.join(" ", words),
                    any || way.needsVectors(),
                    Instant.now(),
                    context.zone()));
    List<Hit> hits =
        context.index().search(new SearchRequest(queries, top, wanted, way), context.progress());
    HitPrinter printer = new HitPrinter(context.terminal());
    report(
        context.terminal(),
        hits.stream().map(HitPrinter.Entry::of).toList(),
        () -> printer.print(hits, limit == null));
    printer.noteBacklog(queries.isEmpty() ? 0 : context.index().backlog(way.needsVectors()));
    return 0;
  }
}
