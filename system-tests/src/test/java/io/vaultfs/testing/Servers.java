package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One PostgreSQL and one S3 server for all tests of a run. Each vault gets a schema and a prefix.
 */
public final class Servers {
  private static final AtomicInteger LAST_NAME = new AtomicInteger();
  private static final Map<String, String> FACTS = new HashMap<>();
  private static Path folder;

  private Servers() {}

  /** Starts them at the first call. */
  public static synchronized Path folder() {
    if (folder == null) {
      try {
        folder = Files.createTempDirectory("servers");
        Runtime.getRuntime().addShutdownHook(new Thread(Servers::stop));
        control("start", "database bucket");
        for (String line : Files.readAllLines(folder.resolve("env"))) {
          String[] sides = line.substring("export ".length()).split("=", 2);
          FACTS.put(sides[0], sides[1]);
        }
        Path passwords =
            Files.writeString(
                HostFiles.createFile(folder.resolve("pgpass")),
                "*:*:*:*:" + FACTS.get("PGPASSWORD"));
        System.setProperty("org.postgresql.pgpassfile", passwords.toString());
        System.setProperty("aws.accessKeyId", FACTS.get("AWS_ACCESS_KEY_ID"));
        System.setProperty("aws.secretAccessKey", FACTS.get("AWS_SECRET_ACCESS_KEY"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return folder;
  }

  private static void stop() {
    control("stop", "database bucket");
    try {
      HostFiles.deleteTree(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** See the script {@code servers}. */
  public static void control(String action, String which) {
    try {
      Process script =
          new ProcessBuilder(
                  System.getProperty("vaultfs.checkout") + "/system-tests/servers",
                  action,
                  folder().toString(),
                  which)
              .redirectErrorStream(true)
              .start();
      String said = new String(script.getInputStream().readAllBytes(), UTF_8);
      assertThat(script.onExit().join().exitValue()).as(said).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String fact(String name) {
    folder();
    return FACTS.get(name);
  }

  public static String newDatabase() {
    return fact("DATABASE") + "?schema=s" + LAST_NAME.incrementAndGet();
  }

  public static String newStore() {
    return "s3://bucket/p" + LAST_NAME.incrementAndGet() + "?endpoint=" + fact("ENDPOINT");
  }

  /** Where the S3 server keeps a store's objects as files. */
  public static Path filesOf(String store) {
    return folder()
        .resolve("objects")
        .resolve(store.substring("s3://".length(), store.indexOf('?')));
  }
}
