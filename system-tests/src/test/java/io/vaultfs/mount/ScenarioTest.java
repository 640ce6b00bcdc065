package io.vaultfs.mount;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the scripts that need a vault of their own. Each adapter takes one of the backends. */
class ScenarioTest extends ScriptTest {
  static Stream<Arguments> scenarios() throws IOException {
    return Script.namesIn("scenarios").stream()
        .flatMap(
            script ->
                Stream.of(
                    Arguments.of(script, "libfuse3", "lmdb"),
                    Arguments.of(script, "jnr-fuse", "sqlite")));
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("scenarios")
  void passes(String script, String adapter, String backend) throws IOException {
    run(script, adapter, backend);
  }
}
