package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A folder of packs that is a link or a disk of its own. It can be away while the vault is there,
 * and a copy of the vault can lead to it too.
 */
record SeparatePacks(VaultFolder folder) {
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
      HostFiles.replace(ownerNote, folder.path().toString().getBytes(UTF_8));
    }
    if (Files.notExists(note)) {
      HostFiles.replace(note, new byte[0]);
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
