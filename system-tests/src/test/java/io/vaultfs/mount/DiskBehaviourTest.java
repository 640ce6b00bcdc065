package io.vaultfs.mount;

import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the scripts in {@code disk/}, each in a folder of one mount for each adapter and backend.
 */
@Tag("slow")
@ParameterizedClass
@CsvSource({
  "libfuse3, lmdb",
  "libfuse3, sqlite",
  "jnr-fuse, lmdb",
  "jnr-fuse, sqlite",
  "libfuse3, postgres"
})
record DiskBehaviourTest(String adapter, String backend) {
  private static Path scratch;

  static List<String> scripts() throws IOException {
    return Script.namesIn("disk");
  }

  @BeforeParameterizedClassInvocation
  static void mount(String adapter, String backend) throws IOException {
    scratch = Files.createTempDirectory("vaultfs-test");
    Script.run(scratch, adapter, backend, "mount_vault");
  }

  @AfterParameterizedClassInvocation
  static void unmount(String adapter, String backend) throws IOException {
    try {
      Script.run(scratch, adapter, backend, "vaultfs unmount \"$DIR\"; log_is_clean");
    } finally {
      Script.cleanUp(scratch);
      HostFiles.deleteTree(scratch);
    }
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("scripts")
  void passes(String script) throws IOException {
    String commands = "mkdir -p \"$DIR/%1$s\"; cd \"$DIR/%1$s\"; . \"$SCRIPTS/%1$s\"";
    Script.run(scratch, adapter, backend, commands.formatted(script));
  }
}
