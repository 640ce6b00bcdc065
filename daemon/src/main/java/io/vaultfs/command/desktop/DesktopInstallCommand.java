package io.vaultfs.command.desktop;

import picocli.CommandLine.Command;
import io.vaultfs.desktop.Desktop;
import java.util.List;
import java.nio.file.Path;

/** {@code vaultfs desktop install}. */
@Command(description = "Adds a Vault menu to the right-click menus of Thunar, Nautilus and Dolphin.", footer = "  vaultfs desktop install")
public final class DesktopInstallCommand extends DesktopCommand {
  @Override
  List<Path> change(Desktop desktop) {
    return desktop.install();
  }
}
