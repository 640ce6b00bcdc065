package io.vaultfs.mount;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the scripts that need a vault of their own. Each adapter takes one of the backends. */
class ScenarioTest {
  @TempDir private Path scratch;

  static Stream<Arguments> scenarios() throws IOException {
    return Script.namesIn("scenarios").stream()
        .flatMap(
            script ->
                Stream.of(
                    Arguments.of(script, "libfuse3", "lmdb"),
                    Arguments.of(script, "jnr-fuse", "sqlite")));
  }

  static List<String> commands() throws IOException {
    return Script.namesIn("commands");
  }

  static List<String> shared() throws IOException {
    return Script.namesIn("shared");
  }

  /** These have several daemons, and real servers. */
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("shared")
  void passesWithSeveralHosts(String script) throws IOException {
    passesOnMount(script, "libfuse3", "postgres");
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("scenarios")
  void passesOnMount(String script, String adapter, String backend) throws IOException {
    Script.run(scratch, adapter, backend, ". \"$SCRIPTS/" + script + "\"");
  }

  /** These are about the command line and the launcher, where the adapter makes no difference. */
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("commands")
  void passes(String script) throws IOException {
    passesOnMount(script, "auto", "lmdb");
  }

  @AfterEach
  void cleanUp() throws IOException {
    Script.cleanUp(scratch);
  }
}
