package io.vaultfs.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessesTest {
  /** A start hangs while it opens a named pipe that has no writer. */
  @Test
  void startWaitsForTheOneUnderWay(@TempDir Path folder) throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    ProcessBuilder program = new ProcessBuilder("true").redirectInput(pipe.toFile());
    FutureTask<Process> first = new FutureTask<>(() -> Processes.start(program));
    FutureTask<Process> second = new FutureTask<>(() -> Processes.start(program));
    List<Thread> threads = List.of(Threads.start("first", first), Threads.start("second", second));

    boolean waited = false;
    for (int tries = 0; tries < 1000 && !waited; tries++) {
      Threads.sleep(Duration.ofMillis(10));
      waited = threads.stream().anyMatch(thread -> thread.getState() == Thread.State.BLOCKED);
    }
    assertThat(waited).isTrue();

    try (RandomAccessFile writer = new RandomAccessFile(pipe.toFile(), "rw")) {
      writer.write(0);
      assertThat(first.get().waitFor()).isZero();
      assertThat(second.get().waitFor()).isZero();
    }
  }
}
