package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder of packs that is a link or a disk of its own. It can be away while the vault is there,
 * and a copy of the vault can lead to it too.
 */
record SeparatePacks(VaultFolder folder) {
  private static final Logger LOG = LoggerFactory.getLogger(SeparatePacks.class);

  /** Fails if packs that are written now would be hidden later, or would be another vault's. */
  void claim() throws IOException {
    Path note = folder.note("separate-packs");
    Path packs = folder.packs();
    if (Files.exists(note) && (Files.notExists(packs) || HostFiles.list(packs).isEmpty())) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the disk that holds "
              + packs
              + " is not mounted; if it is lost for good, delete "
              + note);
    }
    if (!isSeparate()) {
      Files.deleteIfExists(note);
      return;
    }
    Path ownerNote = packs.resolve("owner");
    String owner = Files.exists(ownerNote) ? new String(Files.readAllBytes(ownerNote), UTF_8) : "";
    if (!owner.equals(folder.path().toString())) {
      checkNotInUseBy(owner);
      tryToWrite(ownerNote, folder.path().toString());
    }
    if (Files.notExists(note)) {
      tryToWrite(note, "");
    }
  }

  /** A vault on a full disk must open, so that it can free space. The next opening tries again. */
  private static void tryToWrite(Path note, String text) {
    try {
      HostFiles.replace(note, text.getBytes(UTF_8));
    } catch (IOException e) {
      LOG.warn("Cannot write {}: {}", note, e.getMessage());
    }
  }

  private boolean isSeparate() throws IOException {
    return Files.exists(folder.packs())
        && (!folder.packs().toRealPath().startsWith(folder.path().toRealPath())
            || !Files.getFileStore(folder.packs()).equals(Files.getFileStore(folder.path())));
  }

  private void checkNotInUseBy(String owner) throws IOException {
    if (!owner.matches("/[^\\x00]*")) {
      return;
    }
    VaultFolder other = new VaultFolder(Path.of(owner));
    if (Files.exists(other.packs())
        && Files.isSameFile(other.packs(), folder.packs())
        && !Files.isSameFile(other.path(), folder.path())) {
      throw new VfsException(
          Reason.NOT_PERMITTED,
          folder.path()
              + " shares its packs with "
              + owner
              + ", so it may only be read (mount --read-only); 'cp -aL' makes a whole copy");
    }
  }
}
