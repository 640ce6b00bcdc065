package io.vaultfs.command.desktop;

import io.vaultfs.desktop.Desktop;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs desktop uninstall}. */
@Command(
    description = "Takes the Vault menu away again. Your own actions stay.",
    footer = "  vaultfs desktop uninstall")
final class DesktopUninstallCommand extends DesktopCommand {
  @Override
  List<Path> change(Desktop desktop) {
    return desktop.uninstall();
  }
}
