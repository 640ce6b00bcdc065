package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.host.User;
import io.vaultfs.seal.DeviceKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that needs this device's key. */
abstract class SealingCommand extends PlaceCommand {
  private static final String KEY = "key";

  @Option(
      names = "--keys",
      paramLabel = "DIR",
      description = "The folder of the device's key. Default: ~/.config/vaultfs.")
  private @Nullable String keys;

  @Override
  protected Needs needs() {
    return super.needs()
        .hostPath(KEY, () -> keys != null ? keys : User.configFolder() + "/vaultfs");
  }

  final DeviceKey device(Context context) {
    context.requireMainTree("sealing");
    return new DeviceKey(context.hostPath(KEY));
  }
}
