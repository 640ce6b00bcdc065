package io.vaultfs.mount;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the scripts about the command line and the launcher, where the adapter makes no difference.
 */
class CommandTest extends ScriptTest {
  static List<String> scripts() throws IOException {
    return Script.namesIn("commands");
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("scripts")
  void passes(String script) throws IOException {
    run(script, "auto", "lmdb");
  }
}
