package io.vaultfs.command.branch;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.support.Threads;
import io.vaultfs.tree.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs watch}. */
@Command(
    description = {
      "Prints what is created, saved, moved, deleted and tagged, each with a cursor.",
      "It ends with the mount. With --json, each event is a line."
    },
    footer = "  vaultfs watch projects --since 1200 --json")
final class WatchCommand extends VaultCommand {
  private static final Duration POLL = Duration.ofMillis(50);

  @Parameters(arity = "0..1", paramLabel = "DIR", description = "Default: the whole vault.")
  private @Nullable String folder;

  @Option(
      names = "--since",
      paramLabel = "CURSOR",
      description = "First replay all after this event. 0 is the very start.")
  private @Nullable Long since;

  @Option(
      names = "--no-follow",
      description = "End once it has caught up, as it does on a vault that is not mounted.")
  private boolean noFollow;

  @Override
  protected Needs needs() {
    return super.needs().paths(folder);
  }

  /**
   * It reads what has been committed, and holds nothing while it prints, so no writer waits for it.
   */
  @Override
  protected int run(Context context) {
    VaultPath top = folder == null ? VaultPath.ROOT : context.path(folder);
    long branch = context.history().branchId();
    ChangeLog log = context.history().changeLog();
    context.vault().vfs().sync();
    long cursor = since != null ? since : log.end();
    if (context.history().typesAt(top).isEmpty()) {
      context.terminal().note(top + " does not exist yet.");
    }
    if (since == null) {
      context.terminal().note("Watching from cursor " + cursor + ".");
    }
    while (true) {
      boolean isLast =
          noFollow || context.daemon().map(daemon -> daemon.mounts().isEmpty()).orElse(true);
      if (isLast) {
        context.vault().vfs().sync();
      }
      for (List<ChangeLog.Entry> entries = log.after(cursor);
          !entries.isEmpty();
          entries = log.after(cursor)) {
        entries.stream()
            .filter(entry -> entry.event().branch() == branch && isBelow(entry.event(), top))
            .forEach(entry -> print(entry, context));
        cursor = entries.get(entries.size() - 1).cursor();
      }
      if (isLast) {
        return 0;
      }
      context.terminal().console().checkWanted();
      Threads.sleep(POLL);
    }
  }

  /** The move of a folder above DIR counts too, as it takes DIR along. */
  private static boolean isBelow(Event event, VaultPath top) {
    return Stream.of(event.path(), event.from())
        .filter(Objects::nonNull)
        .anyMatch(
            path ->
                path.startsWith(top) || (event.kind() == Event.Kind.MOVED && top.startsWith(path)));
  }

  private void print(ChangeLog.Entry entry, Context context) {
    Event event = entry.event();
    if (wantsJson()) {
      context
          .terminal()
          .jsonLine(
              new Line(
                  entry.cursor(),
                  event.time(),
                  event.kind(),
                  event.path(),
                  event.from(),
                  event.type(),
                  event.kind() == Event.Kind.TAGGED ? event.tags() : null));
      return;
    }
    String what =
        (event.from() == null ? "" : event.from() + " -> ")
            + event.path()
            + (event.kind() == Event.Kind.TAGGED ? " " + event.tags() : "");
    context
        .terminal()
        .line(
            "%d  %s  %-7s  %s"
                .formatted(
                    entry.cursor(),
                    context.format(event.time()),
                    event.kind().name().toLowerCase(Locale.ROOT),
                    what));
  }

  record Line(
      long cursor,
      Instant time,
      Event.Kind kind,
      VaultPath path,
      @Nullable VaultPath from,
      FileType type,
      @Nullable List<String> tags) {}
}
