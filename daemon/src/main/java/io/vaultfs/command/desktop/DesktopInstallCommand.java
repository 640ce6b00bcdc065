package io.vaultfs.command.desktop;

import io.vaultfs.desktop.Desktop;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs desktop install}. */
@Command(
    description = "Adds a Vault menu to the right-click menus of Thunar, Nautilus and Dolphin.",
    footer = "  vaultfs desktop install")
final class DesktopInstallCommand extends DesktopCommand {
  @Override
  List<Path> change(Desktop desktop) {
    return desktop.install();
  }
}
