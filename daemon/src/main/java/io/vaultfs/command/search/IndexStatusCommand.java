package io.vaultfs.command.search;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.search.index.IndexStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;

/** {@code vaultfs index status}. */
@Command(
    description = "Shows the backlog of the search index, and each file that was skipped.",
    footer = "  vaultfs index status")
final class IndexStatusCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    IndexStatus status = context.index().status();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("engine", Objects.requireNonNullElse(status.engine(), "not started yet")));
    rows.add(List.of("process", status.pid() == null ? "not running" : "pid " + status.pid()));
    rows.add(List.of("documents", Long.toString(status.documents())));
    rows.add(List.of("backlog", Terminal.count(status.backlog(), "file")));
    IndexStatus.Semantic semantic = status.semantic();
    if (semantic != null) {
      rows.add(List.of("model", Objects.requireNonNullElse(semantic.model(), "not loaded yet")));
      rows.add(List.of("passages", Long.toString(semantic.passages())));
    }
    Optional.ofNullable(status.lastError())
        .ifPresent(error -> rows.add(List.of("last error", error)));
    for (IndexStatus.Retrying each : status.retrying()) {
      rows.add(
          List.of(
              "retrying",
              each.path()
                  + ": "
                  + each.error()
                  + " ("
                  + Terminal.count(each.attempts(), "attempt")
                  + ")"));
    }
    status
        .skipped()
        .forEach(each -> rows.add(List.of("skipped", each.path() + ": " + each.reason())));
    return report(context.terminal(), status, () -> context.terminal().table(rows));
  }
}
