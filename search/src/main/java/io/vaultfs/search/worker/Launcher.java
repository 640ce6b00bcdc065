package io.vaultfs.search.worker;

import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Installation;
import io.vaultfs.support.Processes;
import io.vaultfs.support.Threads;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** Starts the child process, at low priority and with bounded memory. */
final class Launcher {
  static final int HEAP_MEBIBYTES = 512;

  private Launcher() {}

  /**
   * Whatever the child writes, temporary files and its own log too, stays in the index's folder.
   */
  static Process start(Path folder) throws IOException {
    Path temporary = folder.resolve("tmp");
    HostFiles.deleteTree(temporary);
    HostFiles.createFolder(temporary);
    List<String> command = wrapper();
    Path home = Installation.home();
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-Xms96m",
            "-Xmx" + HEAP_MEBIBYTES + "m",
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+DisplayVMOutputToStderr",
            "-XX:+SuppressFatalErrorMessage",
            "-Xlog:disable",
            "--enable-native-access=ALL-UNNAMED",
            "-Dfile.encoding=UTF-8",
            "-Djava.awt.headless=true",
            "-Dvaultfs.home=" + home,
            "-Djava.io.tmpdir=" + temporary,
            "-Dpdfbox.fontcache=" + folder,
            "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
            "-Dslf4j.internal.verbosity=ERROR",
            "-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog",
            "-Dlog4j.provider=org.apache.logging.log4j.simple.internal.SimpleProvider",
            "-Dorg.apache.logging.log4j.simplelog.level=OFF",
            "-Dvaultfs.tantivy=" + home.resolve("search-lib/tantivy/native/libtantivy4java.so"),
            "-Dorg.sqlite.lib.path=" + System.getProperty("org.sqlite.lib.path", ""),
            "-cp",
            home.resolve("lib")
                + "/*:"
                + home.resolve("search-lib")
                + "/*:"
                + home.resolve("search-lib/tantivy")
                + ":"
                + home.resolve("search-lib/onnx"),
            WorkerMain.class.getName(),
            folder.toString()));
    Path log = folder.resolve("worker.log");
    Files.deleteIfExists(log);
    Process process =
        startForGood(
            new ProcessBuilder(command)
                .directory(new File("/"))
                .redirectError(HostFiles.createFile(log).toFile()));
    preferAsVictim(process);
    return process;
  }

  /**
   * Has the kernel kill the child when this process ends. A child that waited for the end of its
   * input would go on writing into the index after the daemon was killed, beside its successor. The
   * shell checks that the daemon had not gone before that was arranged.
   */
  private static List<String> wrapper() {
    List<String> words = new ArrayList<>();
    Stream.of("/usr/bin/setpriv", "/bin/setpriv")
        .filter(program -> Files.isExecutable(Path.of(program)))
        .findFirst()
        .ifPresent(program -> words.addAll(List.of(program, "--pdeathsig", "KILL")));
    String script = "[ $PPID = $0 ] && umask 077 && exec nice -n 10 \"$@\"";
    words.addAll(List.of("/bin/sh", "-c", script, Long.toString(ProcessHandle.current().pid())));
    return words;
  }

  private static Process startForGood(ProcessBuilder program) throws IOException {
    CompletableFuture<Process> started = new CompletableFuture<>();
    // The kernel takes the end of the thread that started a child for the end of its parent.
    Threads.start(
        "search-parent",
        () -> {
          try {
            Process process = Processes.start(program);
            started.complete(process);
            Threads.uninterrupted(process::waitFor);
          } catch (IOException | RuntimeException | Error e) {
            started.completeExceptionally(e);
          }
        });
    try {
      return started.join();
    } catch (CompletionException e) {
      throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  /** When memory runs out, the kernel is to end this process and not the mount. */
  private static void preferAsVictim(Process process) {
    try {
      Files.writeString(Path.of("/proc/" + process.pid() + "/oom_score_adj"), "500");
    } catch (IOException notAllowed) {
      // It is then judged by its size alone.
    }
  }
}
