package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.UsageException;
import io.vaultfs.history.When;
import io.vaultfs.text.TimeText;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose an earlier state. */
final class WhenOptions {
  @Option(names = "--version", paramLabel = "N", description = "A version, as 'log' numbers them.")
  private @Nullable Long version;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Such as '2026-12-20 14:00', yesterday or '10 minutes ago'.")
  private @Nullable String time;

  @Option(names = "--snapshot", paramLabel = "NAME", description = "A snapshot.")
  private @Nullable String snapshot;

  /** For a time, says on standard error which state serves it. */
  When resolve(Context context) {
    if (Stream.of(version, time, snapshot).filter(Objects::nonNull).count() > 1) {
      throw new UsageException("give only one of --version, --at and --snapshot");
    }
    if (version != null) {
      return new When.Numbered(version);
    }
    if (snapshot != null) {
      return context.history().snapshot(snapshot);
    }
    if (time == null) {
      return When.LATEST;
    }
    String text = time;
    Instant wanted =
        UsageException.check(() -> TimeText.parse(text, Instant.now(), context.zone()));
    When.AsOf state = context.history().at(wanted, context.zone());
    context
        .terminal()
        .note(
            "Using the state of "
                + context.format(state.moment().time())
                + ", the last one kept up to "
                + context.format(wanted)
                + ".");
    return state;
  }
}
