package io.vaultfs.command.config;

import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code vaultfs config list}. */
@Command(description = "Prints all settings, and what they mean.", footer = "  vaultfs config list")
final class ConfigListCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    Settings settings = context.vault().settings();
    settings.reload();
    settings.warnings().forEach(context.terminal()::note);
    Map<String, String> values = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    for (Setting<?> setting : Setting.ALL) {
      values.put(setting.key(), settings.text(setting));
      lines.add(
          String.format(
              "%-34s # %s", setting.key() + " = " + settings.text(setting), setting.help()));
    }
    return report(context.terminal(), values, () -> context.terminal().lines(lines));
  }
}
