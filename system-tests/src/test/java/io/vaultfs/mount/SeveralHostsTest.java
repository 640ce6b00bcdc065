package io.vaultfs.mount;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the scripts that have several daemons on one vault, and real servers. */
class SeveralHostsTest extends ScriptTest {
  static List<String> scripts() throws IOException {
    return Script.namesIn("shared");
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("scripts")
  void passes(String script) throws IOException {
    run(script, "libfuse3", "postgres");
  }
}
