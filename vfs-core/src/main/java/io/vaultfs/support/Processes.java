package io.vaultfs.support;

import java.io.IOException;

/** Starts other programs. */
public final class Processes {
  private Processes() {}

  /**
   * Starts one at a time. The JDK starts each through a helper that inherits all descriptors and
   * reads its orders from a pipe. Two helpers hold each other's pipes, so if the daemon is killed
   * just then they wait for ever, and keep its clients' sockets open.
   */
  public static synchronized Process start(ProcessBuilder program) throws IOException {
    return program.start();
  }
}
