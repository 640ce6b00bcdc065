package io.vaultfs.cli;

import io.vaultfs.host.Fusermount;
import io.vaultfs.host.MountEntry;
import io.vaultfs.support.Processes;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Goes through the common commands on a throw-away vault. The launcher runs it once for each JDK,
 * to record the classes they load in a class-data archive, which halves the time of a start.
 */
final class StartupTraining {
  private StartupTraining() {}

  static void runIn(Path emptyFolder) throws IOException {
    Threads.start(
        "deadline",
        () -> {
          Threads.sleep(Duration.ofSeconds(30));
          System.exit(1);
        });
    for (String backend : List.of("sqlite", "lmdb")) {
      Path vault = emptyFolder.resolve(backend);
      run("init", vault.toString(), "--backend", backend);
      useMount(vault, emptyFolder.resolve(backend + "-mount"));
      useSource(vault, emptyFolder.resolve(backend + "-source"));
      for (String command : List.of("status", "stats", "deleted", "gc")) {
        run(command, "--json", "--vault", vault.toString());
      }
    }
    run("--help");
  }

  /** On a machine that cannot mount, the archive merely lacks those classes. */
  private static void useMount(Path vault, Path point) throws IOException {
    Thread daemon =
        Threads.start(
            "daemon",
            () -> run("mount", "--create", "--foreground", vault.toString(), point.toString()));
    while (daemon.isAlive() && MountEntry.at(point).isEmpty()) {
      Threads.sleep(Duration.ofMillis(20));
    }
    if (daemon.isAlive()) {
      try {
        shell(point, "seq 500000 > b && mv b a && ls -l");
        run("snapshot", "create", "s", "--vault", vault.toString());
        run("status", point.toString());
        run("log", point.resolve("a").toString());
        run("cat", point.resolve("a").toString());
        shell(point, "mkdir d && echo text > d/f");
        run("clone", point.resolve("d").toString(), point.resolve("e").toString());
        run("tag", "add", "t", point.resolve("a").toString());
        shell(point, "rm a");
      } finally {
        Fusermount.unmount(point, true);
        Threads.join(daemon);
      }
    }
  }

  private static void useSource(Path vault, Path source) throws IOException {
    Files.writeString(Files.createDirectories(source.resolve("d")).resolve("f"), "text");
    run("source", "add", "s", source.toString(), "/s", "--vault", vault.toString());
    for (int turn = 0; turn < 2; turn++) {
      run("source", "sync", "--vault", vault.toString());
    }
  }

  /** A process that uses its own mount cannot be killed while it waits for itself. */
  private static void shell(Path folder, String script) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", "cd \"$0\" && " + script, folder.toString());
    Threads.uninterrupted(Processes.start(shell.inheritIO())::waitFor);
  }

  private static void run(String... words) {
    Dispatcher.runHere(List.of(words), "", new LocalConsole());
  }
}
