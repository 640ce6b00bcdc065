package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.text.Sizes;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs deleted}. */
@Command(
    description = "Lists the deleted files that can be restored.",
    footer = "  vaultfs deleted photos")
final class DeletedCommand extends VaultCommand {
  @Parameters(arity = "0..1", paramLabel = "DIR", description = "Default: the whole vault.")
  private @Nullable String folder;

  @Override
  protected Needs needs() {
    return super.needs().paths(folder);
  }

  @Override
  protected int run(Context context) {
    List<DeletedFile> files =
        context.history().deleted(folder == null ? VaultPath.ROOT : context.path(folder));
    return report(
        context.terminal(),
        files,
        () -> context.terminal().table(files.stream().map(file -> row(file, context)).toList()));
  }

  private static List<String> row(DeletedFile file, Context context) {
    String size =
        switch (file.type()) {
          case FILE -> Sizes.format(file.size());
          case DIRECTORY -> "folder";
          case SYMLINK -> "link";
          default -> "special";
        };
    String time = file.time().equals(Instant.EPOCH) ? "damaged" : context.format(file.time());
    return List.of(time, size, file.path().toString());
  }
}
