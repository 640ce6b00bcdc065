package io.vaultfs.mount;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.vaultfs.host.Fusermount;
import io.vaultfs.host.MountEntry;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Threads;
import io.vaultfs.testing.Servers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a bash script in a scratch folder, with a time limit, and clears the mounts it leaves. */
final class Script {
  static final Path CHECKOUT = Path.of(System.getProperty("vaultfs.checkout"));
  static final Path SCRIPTS = CHECKOUT.resolve("system-tests/src/test/scripts");

  private static final int CANNOT_RUN = 77;
  private static final Duration LIMIT = Duration.ofMinutes(3);

  private Script() {}

  /** The scripts in a folder, by name. */
  static List<String> namesIn(String folder) throws IOException {
    return HostFiles.list(SCRIPTS.resolve(folder)).stream()
        .map(file -> folder + "/" + file.getFileName())
        .filter(name -> name.matches(System.getProperty("vaultfs.scripts", ".*")))
        .sorted()
        .toList();
  }

  /**
   * Runs commands after {@code prelude.sh}. A test that this machine cannot run fails only in CI.
   */
  static void run(Path scratch, String adapter, String backend, String commands)
      throws IOException {
    Files.setPosixFilePermissions(scratch, PosixFilePermissions.fromString("rwxr-xr-x"));
    File output = scratch.resolve("output").toFile();
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-c", ". \"$SCRIPTS/prelude.sh\"\n" + commands);
    builder
        .environment()
        .putAll(
            Map.of(
                "SCRIPTS", SCRIPTS.toString(),
                "APP", CHECKOUT.resolve("target/app").toString(),
                "SCRATCH", scratch.toRealPath().toString(),
                "ADAPTER", adapter,
                "BACKEND", backend));
    if (backend.equals("postgres")) {
      builder.environment().put("SERVERS", Servers.folder().toString());
    }
    builder.directory(scratch.toFile()).redirectInput(new File("/dev/null"));
    Process process = builder.redirectErrorStream(true).redirectOutput(output).start();
    Threads.uninterrupted(() -> process.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS));
    boolean timedOut = process.isAlive();
    if (timedOut) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    String said = Files.readString(output.toPath(), ISO_8859_1);
    assertThat(timedOut).withFailMessage("timed out:%n%s", said).isFalse();
    assumeTrue(process.exitValue() != CANNOT_RUN || System.getenv("CI") != null, said);
    assertThat(process.exitValue()).withFailMessage("%s", said).isZero();
  }

  /** A signal only begins the end. Until it is over, the process may still write. */
  private static void end(ProcessHandle daemon) {
    List<ProcessHandle> all = Stream.concat(Stream.of(daemon), daemon.descendants()).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    long deadline = System.nanoTime() + LIMIT.toNanos();
    // Unlike isAlive, this does not wait for someone to reap them.
    while (all.stream().anyMatch(each -> each.info().command().isPresent())
        && System.nanoTime() - deadline < 0) {
      Threads.sleep(Duration.ofMillis(10));
    }
  }

  /**
   * Ends the daemons of the vaults in a scratch folder, and removes what is still mounted there.
   */
  static void cleanUp(Path scratch) throws IOException {
    String inside = scratch.toRealPath() + "/";
    for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
      String line = process.info().commandLine().orElse("");
      if (line.contains("vaultfs.jar") && line.contains(inside)) {
        end(process);
      }
    }
    List<MountEntry> mounts = new ArrayList<>(MountEntry.all());
    Collections.reverse(mounts);
    for (MountEntry mount : mounts) {
      if (mount.point().startsWith(inside) && mount.isVault()) {
        Fusermount.unmount(Path.of(mount.point()), true);
      } else if (mount.point().startsWith(inside)) {
        Threads.uninterrupted(new ProcessBuilder("umount", "-l", mount.point()).start()::waitFor);
      }
    }
  }
}
