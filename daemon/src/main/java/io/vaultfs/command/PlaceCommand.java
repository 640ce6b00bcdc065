package io.vaultfs.command;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** A command on the vault as a whole, which may be named by any path in its mount. */
public abstract class PlaceCommand extends VaultCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PATH",
      description = "A path in the mount, or the vault's folder. Default: the current folder.")
  private @Nullable String place;

  @Override
  protected Needs needs() {
    Needs needs = super.needs();
    needs.place = place;
    return needs;
  }
}
