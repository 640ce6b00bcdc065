package io.vaultfs.upgrade;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file that makes a folder a vault. It names the format and the backend. */
public final class Format {
  public static final String FILE_NAME = "format";

  /** The step at index {@code i} leads from format {@code i + 1} to the next. */
  static final List<UpgradeStep> STEPS = List.of(new ToFormat2());

  private static final Pattern NUMBER = Pattern.compile("vaultfs format (\\d{1,9})\\R");
  private static final Pattern BACKEND = Pattern.compile("^backend (\\S+)$", Pattern.MULTILINE);
  private static final int MAX_BYTES = 4096;

  private final Path vault;
  private final List<UpgradeStep> steps;
  private final int number;
  private final String backend;

  private Format(Path vault, List<UpgradeStep> steps, int number, String backend) {
    this.vault = vault;
    this.steps = steps;
    this.number = number;
    this.backend = backend;
  }

  /** Reads the file, and refuses a folder that is not a vault or is newer than the steps reach. */
  public static Format read(Path vault) {
    return read(vault, STEPS);
  }

  static Format read(Path vault, List<UpgradeStep> steps) {
    String text = readText(vault);
    Matcher number = NUMBER.matcher(text);
    if (!number.lookingAt()) {
      throw new VfsException(
          Reason.NOT_FOUND,
          vault
              + (Files.exists(vault) ? " is not a vault" : " does not exist")
              + "; make one with 'vaultfs init' or 'vaultfs mount --create'");
    }
    int found = Integer.parseInt(number.group(1));
    if (found > steps.size() + 1) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          vault
              + " has format "
              + found
              + ", newer than the "
              + (steps.size() + 1)
              + " that this program knows; upgrade vaultfs");
    }
    Matcher backend = BACKEND.matcher(text);
    if (found == 0 || !backend.find()) {
      throw VfsException.damaged(vault.resolve(FILE_NAME) + " is damaged; restore it from a copy");
    }
    return new Format(vault, steps, found, backend.group(1));
  }

  private static String readText(Path vault) {
    Path file = vault.resolve(FILE_NAME);
    if (Files.isDirectory(vault) && !Files.isExecutable(vault)) {
      throw new VfsException(
          Reason.ACCESS_DENIED, "you may not read " + vault + "; run this as the vault's owner");
    }
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw VfsException.io("cannot read " + file, e);
    }
  }

  /** What the file of a new vault holds. */
  public static byte[] newest(String backend) {
    return contentOf(STEPS.size() + 1, backend);
  }

  private static byte[] contentOf(int number, String backend) {
    return ("vaultfs format " + number + "\nbackend " + backend + "\n").getBytes(US_ASCII);
  }

  /** A shared vault has the same text in its database. None has had an older format. */
  public static void checkShared(String text) {
    Matcher number = NUMBER.matcher(text);
    if (!number.lookingAt() || Integer.parseInt(number.group(1)) != STEPS.size() + 1) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "the vault in the database has a format that this program does not know; upgrade vaultfs");
    }
  }

  public String backend() {
    return backend;
  }

  /**
   * The store in the newest format. For a reader the steps change only what is in memory, and the
   * vault stays as it is.
   */
  public StorageBackend upgraded(StorageBackend store, boolean readOnly) {
    if (!readOnly || number > steps.size()) {
      upgrade(store);
      return store;
    }
    StorageBackend overlay = new Overlay(store);
    steps.subList(number - 1, steps.size()).forEach(step -> step.run(overlay));
    return overlay;
  }

  /** Runs the missing steps in order, and records each when it is done. */
  private void upgrade(StorageBackend store) {
    for (int at = number; at <= steps.size(); at++) {
      steps.get(at - 1).run(store);
      try {
        HostFiles.replace(vault.resolve(FILE_NAME), contentOf(at + 1, backend));
      } catch (IOException e) {
        throw VfsException.io("cannot record the new format of " + vault, e);
      }
    }
  }
}
