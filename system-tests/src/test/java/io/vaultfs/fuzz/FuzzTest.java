package io.vaultfs.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs Jazzer on each parser: a seeded few thousand inputs, or for {@code -Dvaultfs.fuzz.seconds}.
 */
@Tag("long")
class FuzzTest {
  static Set<String> targets() {
    return new TreeSet<>(Parsers.TARGETS.keySet());
  }

  @ParameterizedTest
  @MethodSource("targets")
  void parserRefusesOrAccepts(String target, @TempDir Path scratch)
      throws IOException, InterruptedException {
    Integer seconds = Integer.getInteger("vaultfs.fuzz.seconds");
    Path output = scratch.resolve("output");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+EnableDynamicAgentLoading",
                "-Djava.io.tmpdir=" + scratch,
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Parsers.class.getName(),
                "--target_args=" + target,
                "--instrumentation_includes=io.vaultfs.**",
                "-timeout=20",
                seconds == null ? "-seed=1" : "-seed=0",
                seconds == null ? "-runs=3000" : "-max_total_time=" + seconds)
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    boolean ended = jazzer.waitFor(120L + (seconds == null ? 0 : seconds), TimeUnit.SECONDS);
    jazzer.destroyForcibly();
    String said = Files.readString(output, ISO_8859_1);
    assertThat(ended && jazzer.exitValue() == 0).withFailMessage("%s", said).isTrue();
    assertThat(said).containsPattern("Done \\d+ runs");
    System.out.println(
        target
            + ": "
            + said.lines().filter(line -> line.startsWith("Done")).findAny().orElseThrow());
  }
}
