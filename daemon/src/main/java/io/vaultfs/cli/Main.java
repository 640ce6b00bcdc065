package io.vaultfs.cli;

import io.vaultfs.command.mount.Background;
import io.vaultfs.fs.ByteText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The {@code vaultfs} program. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException {
    NativeLibraries.useUnpacked();
    // picocli would load the classes of converters that no option needs.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String trainingFolder = System.getProperty("vaultfs.train");
    if (trainingFolder != null) {
      StartupTraining.runIn(Path.of(trainingFolder).toRealPath());
      System.exit(0);
    }

    // The launcher can tell which descriptors are terminals; Java 17 cannot.
    String terminals = System.getProperty("vaultfs.terminals", "");
    int status = Dispatcher.runHere(words(arguments), terminals, new LocalConsole());
    Background.report(status);
    // All is closed by now, and an orderly exit would wait for compiler threads and hooks.
    Runtime.getRuntime().halt(status);
  }

  /**
   * The JVM replaces bytes that are not UTF-8, so such arguments are read again from the kernel.
   */
  private static List<String> words(String[] arguments) {
    if (String.join("", arguments).indexOf(0xFFFD) < 0) {
      return List.of(arguments);
    }
    try {
      String line = ByteText.decode(Files.readAllBytes(Path.of("/proc/self/cmdline")));
      List<String> all = List.of(line.substring(0, line.length() - 1).split("\0", -1));
      return all.subList(all.size() - arguments.length, all.size());
    } catch (IOException e) {
      return List.of(arguments);
    }
  }
}
