package io.vaultfs.command.config;

import io.vaultfs.command.Context;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs config get}. */
@Command(description = "Prints one setting.", footer = "  vaultfs config get history.versions")
final class ConfigGetCommand extends VaultCommand {
  @Parameters(paramLabel = "KEY", description = "A name from 'config list'.")
  private String key;

  @Override
  protected int run(Context context) {
    Settings settings = context.vault().settings();
    settings.reload();
    String value = settings.text(UsageException.check(() -> Setting.named(key)));
    return report(context.terminal(), value, value);
  }
}
