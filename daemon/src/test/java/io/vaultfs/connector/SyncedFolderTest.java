package io.vaultfs.connector;

import io.vaultfs.fs.FileType;
import io.vaultfs.source.SyncJob;
import io.vaultfs.source.SyncOptions;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A test on a vault whose folder {@code /in} has a folder of the host as its source. */
abstract class SyncedFolderTest extends VaultTest {
  static final SyncOptions ALLOW_EMPTY = new SyncOptions(true, false, false);
  static final SyncOptions OVERWRITE = new SyncOptions(false, true, false);
  static final SyncOptions KEEP_MISSING = new SyncOptions(false, false, true);

  Path outside;

  @BeforeEach
  final void addSource() throws IOException {
    outside = Files.createDirectory(folder.resolveSibling("outside"));
    vault.sources().add("s", outside.toString(), path("/in"));
  }

  /** Writes each {@code path=text} at the source. */
  final void put(String... files) throws IOException {
    for (String file : files) {
      Path path = outside.resolve(file.substring(0, file.indexOf('=')));
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.substring(file.indexOf('=') + 1));
    }
  }

  final void delete(String... paths) throws IOException {
    for (String path : paths) {
      HostFiles.deleteTree(outside.resolve(path));
    }
  }

  final void rename(String from, String to) throws IOException {
    Files.move(outside.resolve(from), outside.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  /** Syncs, and returns what was held back or failed. */
  final List<String> pull() {
    return pull(SyncOptions.DEFAULT);
  }

  final List<String> pull(SyncOptions options) {
    return errorsOf(vault.sources().sync("s", options, Progress.NONE).job());
  }

  static List<String> errorsOf(SyncJob job) {
    return job.errors().stream()
        .map(each -> each.path() + " " + each.hold().map(Enum::name).orElse(each.error()))
        .toList();
  }

  /** Each file below {@code /in} as {@code path=text}, in order. */
  final List<String> files() {
    List<String> files = new ArrayList<>();
    List<String> paths = new ArrayList<>(List.of("/in"));
    for (int i = 0; i < paths.size(); i++) {
      String path = paths.get(i);
      if (drive.stat(path).type() == FileType.DIRECTORY) {
        drive.list(path).forEach(name -> paths.add(path + "/" + name));
      } else {
        files.add(path.substring("/in/".length()) + "=" + drive.text(path));
      }
    }
    return files.stream().sorted().toList();
  }
}
