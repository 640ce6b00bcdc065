package io.vaultfs.command.source;

import io.vaultfs.command.Context;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.source.Hold;
import io.vaultfs.source.Source;
import io.vaultfs.source.SyncJob;
import io.vaultfs.text.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source as commands print it. */
record SourceLine(
    Name name,
    String uri,
    VaultPath dir,
    boolean interrupted,
    @Nullable SyncJob job,
    List<Held> held) {
  /** One of the job's errors that is no fault, with the option that lets it through. */
  record Held(VaultPath path, Hold reason, String option) {}

  static SourceLine of(Source source, Context context) {
    return new SourceLine(
        source.name(),
        source.address(),
        source.folder(),
        context.vault().sources().wasInterrupted(source),
        source.job(),
        heldIn(source.job()));
  }

  private static List<Held> heldIn(@Nullable SyncJob job) {
    return job == null
        ? List.of()
        : job.errors().stream()
            .flatMap(
                error ->
                    error.hold().map(hold -> new Held(error.path(), hold, hold.option())).stream())
            .toList();
  }

  String counts() {
    if (job == null) {
      return "never synced";
    }
    return "%d added, %d changed, %d moved, %d deleted, %d unchanged, %d failed%s; read %s"
        .formatted(
            job.added(),
            job.changed(),
            job.moved(),
            job.deleted(),
            job.unchanged(),
            job.failed() - held.size(),
            held.isEmpty() ? "" : ", " + held.size() + " held back",
            Sizes.format(job.bytesRead()));
  }

  List<String> errors() {
    return job == null
        ? List.of()
        : job.errors().stream()
            .map(each -> name + ": " + each.path() + ": " + each.error())
            .toList();
  }
}
