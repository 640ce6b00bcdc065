package io.vaultfs.command.desktop;

import io.vaultfs.command.Client;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.desktop.Desktop;
import io.vaultfs.host.User;
import io.vaultfs.support.Installation;
import java.nio.file.Path;
import java.util.List;

/** A command that changes the user's file managers. */
abstract class DesktopCommand extends LocalCommand {
  /** Returns the files that it has changed. */
  abstract List<Path> change(Desktop desktop);

  @Override
  public final int start(Client client) {
    List<Path> files =
        change(
            new Desktop(
                Path.of(User.configFolder()),
                Path.of(User.dataFolder()),
                Installation.lastingHome().resolve("vaultfs-action")));
    return report(
        client.terminal(),
        files,
        () -> {
          client.terminal().lines(files.stream().map(Path::toString).toList());
          client
              .terminal()
              .remark(
                  files.isEmpty()
                      ? "The actions are not installed."
                      : "Thunar reads its actions when it starts: 'thunar -q' ends it.");
        });
  }
}
