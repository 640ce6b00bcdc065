package io.vaultfs.command.config;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs config set}. */
@Command(
    description = "Changes a setting. It takes effect at once.",
    footer = "  vaultfs config set history.versions 90d")
final class ConfigSetCommand extends VaultCommand {
  @Parameters(index = "0", paramLabel = "KEY", description = "A name from 'config list'.")
  private String key;

  @Parameters(index = "1", paramLabel = "VALUE", description = "The new value.")
  private String value;

  /**
   * Settings are a file beside the records, which only a request's receipt changes. A shared vault
   * has some settings in its database.
   */
  @Override
  protected Needs needs() {
    return super.needs()
        .writing(hasRequestId())
        .writingTo(
            folder ->
                folder.usesServers() && UsageException.check(() -> Setting.named(key)).isShared());
  }

  @Override
  protected int run(Context context) {
    Setting<?> setting = UsageException.check(() -> Setting.named(key));
    UsageException.check(() -> Settings.check(setting, value));
    Settings settings = context.vault().settings();
    settings.set(setting, value);
    return report(context.terminal(), Map.of(setting.key(), settings.text(setting)), () -> {});
  }
}
