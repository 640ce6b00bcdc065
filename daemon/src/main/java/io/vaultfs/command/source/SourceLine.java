package io.vaultfs.command.source;

import io.vaultfs.command.Context;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.source.Source;
import io.vaultfs.source.SyncJob;
import io.vaultfs.text.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source as commands print it. */
record SourceLine(
    Name name, String uri, VaultPath dir, boolean interrupted, @Nullable SyncJob job) {
  static SourceLine of(Source source, Context context) {
    return new SourceLine(
        source.name(),
        source.address(),
        source.folder(),
        context.vault().sources().wasInterrupted(source),
        source.job());
  }

  String counts() {
    if (job == null) {
      return "never synced";
    }
    return "%d added, %d changed, %d moved, %d deleted, %d unchanged, %d failed; read %s"
        .formatted(
            job.added(),
            job.changed(),
            job.moved(),
            job.deleted(),
            job.unchanged(),
            job.failed(),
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
